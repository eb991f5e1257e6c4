/** The hinge loss convolved with a kernel. */
package decsvm.core.loss;
