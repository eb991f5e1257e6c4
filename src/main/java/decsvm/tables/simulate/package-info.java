/** Synthetic data: the paper's Gaussian design, and a sparse one that resembles text. */
package decsvm.tables.simulate;
