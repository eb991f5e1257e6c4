/**
 * What leaves for people and other programs: text, JSON, the report, SQL and PMML. It fits nothing.
 */
package decsvm.output;
