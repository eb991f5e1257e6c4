/** The elastic net, and the penalties that are solved as a sequence of elastic nets. */
package decsvm.core.penalty;
