/** A type that the training summary returns, and which keeps its released name. */
package decsvm.solver;
