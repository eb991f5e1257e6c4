/** What the stages share with the command line and the sites. None of it is for users. */
package decsvm.ml.internal;
