package decsvm.sites;

import java.util.Arrays;
import java.util.List;

/** The one way out for a number that comes of a site's rows. Here it is logged and masked. */
final class Door {
  /** Stands for the absent site in a sum over all of them. */
  static final int NOBODY = -1;

  private final SecureSum secureSum;
  private final Account account;
  private final boolean exact;

  /**
   * @param exact whether the site has agreed to send numbers with no noise
   */
  Door(SecureSum secureSum, boolean exact) {
    this.secureSum = secureSum;
    this.account = new Account(secureSum);
    this.exact = exact;
  }

  Account account() {
    return account;
  }

  /** The totals of these terms, from one sum. */
  List<double[][]> sum(List<Term> terms) {
    long orders = secureSum.orders(terms.stream().map(Term::question).toList());
    return open(terms, secureSum.total(orders, mask(orders, terms), Term.inWords(terms)));
  }

  byte[] mask(long orders, List<Term> terms) {
    if (!exact
        && !terms.stream()
            .flatMap(term -> term.contents().stream())
            .allMatch(Term.Content::noisy)) {
      throw new Halt("the site refuses to send an exact number without --exact");
    }
    Post post = secureSum.post();
    return secureSum.mask(
        orders,
        buffer -> {
          for (Term term : terms) {
            post.log()
                .addNumbers(
                    post.exchanges() + 1,
                    Term.inWords(List.of(term)),
                    Arrays.deepToString(term.write().apply(buffer)));
          }
          if (terms.stream().anyMatch(Term::mayBeLast)) {
            buffer.put(FixedPointBuffer.Grid.WIDE, account.term());
          }
        });
  }

  List<double[][]> open(List<Term> terms, byte[] sum) {
    FixedPointBuffer.Reader buffer = secureSum.open(sum);
    List<double[][]> totals = terms.stream().map(term -> term.read().apply(buffer)).toList();
    if (terms.stream().anyMatch(Term::mayBeLast)) {
      double[] sizes = account.term();
      buffer.get(FixedPointBuffer.Grid.WIDE, sizes);
      account.settle(sizes, sum.length);
    }
    return totals;
  }
}
