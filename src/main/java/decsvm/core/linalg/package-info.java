/** The few dense operations that the other layers share, on Spark's own netlib. */
package decsvm.core.linalg;
