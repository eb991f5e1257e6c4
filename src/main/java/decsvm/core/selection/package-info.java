/** A whole fit: one regParam, or a path of them and the choice among its points. */
package decsvm.core.selection;
