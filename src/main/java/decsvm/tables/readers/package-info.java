/** Turns bytes into cells, one format to a file. All that comes after is shared by every format. */
package decsvm.tables.readers;
