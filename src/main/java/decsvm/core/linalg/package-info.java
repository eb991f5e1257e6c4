/**
 * The few dense operations that the other layers share. Breeze would serve, but it calls whichever
 * BLAS and LAPACK the machine has, and a fit must round alike everywhere. So all is plain Java:
 * these classes, and Commons Math for eigenvalues.
 */
package decsvm.core.linalg;
