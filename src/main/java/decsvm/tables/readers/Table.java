package decsvm.tables.readers;

import org.apache.spark.api.java.JavaRDD;

/** Rows of untyped cells, in the order of their files, to be read in parallel. */
public record Table(Header header, JavaRDD<Entry> rows) {}
