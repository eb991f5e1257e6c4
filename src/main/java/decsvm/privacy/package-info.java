/**
 * Differential privacy. Rows reach the outside only through a {@link decsvm.privacy.Release}, and
 * {@link decsvm.privacy.PrivateFit} lists them all; docs/privacy.md follows the proof.
 */
package decsvm.privacy;
