/** A node's rows in primitive column blocks, and their moments. */
package decsvm.core.rows;
