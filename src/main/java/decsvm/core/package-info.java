/**
 * The mathematics, once for every engine. It sees no Spark and no files. The paper's algorithm is
 * in {@link decsvm.core.admm}, and a whole fit is {@link decsvm.core.selection.Training}.
 */
package decsvm.core;
