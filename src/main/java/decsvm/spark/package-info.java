/**
 * The engine on Spark: placing rows, GraphX supersteps, checkpoints and recovery. It sees the core
 * and the store.
 */
package decsvm.spark;
