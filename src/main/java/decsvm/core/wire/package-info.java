/** What passes between nodes and steering: orders, sums, their encoding, and the relay of a sum. */
package decsvm.core.wire;
