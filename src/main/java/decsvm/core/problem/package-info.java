/**
 * The mathematics that nodes and steering share. It sees neither rows nor messages.
 *
 * <p>Vectors are standardized and cover a working set of features. Position 0 is the intercept, and
 * position j + 1 is the set's feature j.
 */
package decsvm.core.problem;
