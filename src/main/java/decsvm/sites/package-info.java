/**
 * One site of a fit whose sites are apart. It runs the core over files in mailboxes, and sees its
 * own rows and totals over all sites. Unless the study is exact, those totals have noise.
 *
 * <p>Mail goes by {@link decsvm.sites.Post}; sites meet in a {@link decsvm.sites.Greeting}, and
 * then form masked sums in a {@link decsvm.sites.SecureSum}.
 */
package decsvm.sites;
