/**
 * The decisions between rounds: working set, metric, step and proof. They follow from totals alone,
 * in arithmetic that rounds alike everywhere, so every node that holds the totals would take the
 * same.
 */
package decsvm.core.steering;
