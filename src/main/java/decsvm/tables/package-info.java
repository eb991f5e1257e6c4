/** From users' files to labelled features. It sees files and Spark's RDDs, and no engine. */
package decsvm.tables;
