/** Writes a model, with its preparation inside, in forms that need no Spark. */
package decsvm.output.export;
