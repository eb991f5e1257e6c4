/**
 * Turns cells into features, and checks the data, from summaries that merge. It knows no engine.
 */
package decsvm.tables.preparation;
