/** What users read: tables, CSV, metrics and the HTML report. */
package decsvm.output.report;
