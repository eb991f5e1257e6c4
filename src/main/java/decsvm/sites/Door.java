package decsvm.sites;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.wire.Messages;
import decsvm.core.wire.Query;
import decsvm.core.wire.SandwichSums;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.SumVector;
import decsvm.metrics.Figures;
import decsvm.privacy.Keystream;
import decsvm.privacy.Release;
import decsvm.tables.preparation.SharedLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one way out for a number that comes of a site's rows. Here it is checked against the site's
 * limits, gets its noise, is logged, is charged to the site's record, and is masked.
 */
public final class Door {
  /** Sees what a curious site can: each question, its own term, and the total. */
  public interface Watcher {
    void see(Query query, int absent, double[][] own, double[][] total);
  }

  /** Stands for the absent site in a sum over all of them. */
  public static final int NOBODY = -1;

  /** What a run with exact totals needs. A private run has none, and so can send only releases. */
  record Guards(Allowance allowance, Noise noise, Watcher watcher) {}

  private final SecureSum secureSum;
  private final Account account;
  private final Runnable charge;
  private final @Nullable Guards guards;
  private int releases;

  /**
   * @param charge enters the run in the site's record, unless it is there
   */
  Door(SecureSum secureSum, Runnable charge, @Nullable Guards guards) {
    this.secureSum = secureSum;
    this.account = new Account(secureSum);
    this.charge = charge;
    this.guards = guards;
  }

  private Guards guards() {
    if (guards == null) {
      throw new Halt("the site refuses to send anything that --epsilon does not cover");
    }
    return guards;
  }

  Account account() {
    return account;
  }

  private static long size(double[][] vectors) {
    return Arrays.stream(vectors).mapToLong(vector -> vector.length).sum();
  }

  private static Term plain(
      Term.Content content,
      int[] shape,
      boolean mayBeLast,
      FixedPointBuffer.Grid grid,
      Supplier<double[][]> own) {
    return new Term(
        List.of(content),
        List.of(content.what(), shape),
        mayBeLast,
        buffer -> {
          double[][] vectors = own.get();
          Arrays.stream(vectors).forEach(vector -> buffer.put(grid, vector));
          return vectors;
        },
        buffer -> {
          double[][] total = Arrays.stream(shape).mapToObj(double[]::new).toArray(double[][]::new);
          Arrays.stream(total).forEach(vector -> buffer.get(grid, vector));
          return total;
        });
  }

  private static int[] shape(double[][] vectors) {
    return Arrays.stream(vectors).mapToInt(vector -> vector.length).toArray();
  }

  /** Answers of yes or no, as 1 or 0. */
  Term votes(String what, double[][] ballots) {
    guards();
    if (Arrays.stream(ballots)
        .flatMapToDouble(Arrays::stream)
        .anyMatch(vote -> vote != 0 && vote != 1)) {
      throw new Halt("the site refuses to send a count as a vote");
    }
    return plain(
        new Term.Content(what, size(ballots), 0),
        shape(ballots),
        false,
        FixedPointBuffer.Grid.WHOLE,
        () -> ballots);
  }

  /**
   * Counts of rows.
   *
   * @param rowsOfOne how many one person may add
   */
  Term histograms(String what, double[][] counts, double rowsOfOne) {
    Noise noise = guards().noise();
    return plain(
        new Term.Content(what, 0, size(counts)),
        shape(counts),
        false,
        FixedPointBuffer.Grid.WIDE,
        () ->
            IntStream.range(0, counts.length)
                .mapToObj(
                    at -> {
                      double[] noisy = counts[at].clone();
                      noise.add(List.of(what, at, counts[at]), noisy, bin -> rowsOfOne);
                      return noisy;
                    })
                .toArray(double[][]::new));
  }

  /** For each column, the limits of this site's bulk, each moved outwards by noise. */
  Term limits(double[][] own) {
    Noise noise = guards().noise();
    String what = "for each column of numbers, limits around this site's usual values";
    double[][] terms = new double[own.length][];
    for (int at = 0; at < own.length; at++) {
      double[] limits = own[at];
      double[] blur = new double[limits.length];
      noise.add(List.of(what, at, limits), blur, end -> Noise.LIMITS * (limits[1] - limits[0]));
      terms[at] =
          SharedLimits.term(
              limits.length == 0
                  ? limits
                  : new double[] {limits[0] - Math.abs(blur[0]), limits[1] + Math.abs(blur[1])});
    }
    return plain(
        new Term.Content(what, 0, size(terms)),
        shape(terms),
        false,
        FixedPointBuffer.Grid.WIDE,
        () -> terms);
  }

  /**
   * A sum over rows.
   *
   * @param absent the site that adds only its noise, or {@link #NOBODY}
   */
  Term ofRows(Query query, int absent, SiteRows rows, Supplier<double[][]> bare) {
    Guards on = guards();
    List<Term.Content> contents = new ArrayList<>();
    boolean[] mayBeLast = {false};
    query.forEachMember(
        query.empty(),
        (member, unused) -> {
          on.allowance().admit(member, absent == NOBODY);
          long exact = rows.layout().numbers(member, SumVector.Exposure.EXACT);
          contents.add(
              new Term.Content(
                  member.inWords() + (absent == NOBODY ? "" : ", without one site"),
                  exact,
                  rows.layout().numbers(member, SumVector.Exposure.NOISY)
                      + rows.layout().numbers(member, SumVector.Exposure.NOISY_COUNTS)));
          mayBeLast[0] |=
              member instanceof SandwichSums || (member instanceof Scoring && exact > 0);
        });
    double[][][] own = {new double[0][]};
    return new Term(
        contents,
        List.of(query, absent),
        mayBeLast[0],
        buffer -> {
          charge.run();
          own[0] = absent == secureSum.post().own() ? query.empty() : bare.get();
          on.noise().add(query, absent, own[0], rows.extent());
          rows.layout().write(query, own[0], buffer);
          return own[0];
        },
        buffer -> {
          double[][] total = rows.layout().read(query, buffer);
          on.watcher().see(query, absent, own[0], total);
          return total;
        });
  }

  /**
   * A site's own figures, which it publishes; the others add zeros. The second vector marks those
   * that are not numbers.
   */
  Term figures(int site, Supplier<Figures> own) {
    guards();
    return plain(
        new Term.Content(
            "how the model without " + secureSum.post().graph().name(site) + " does there",
            Figures.COUNT,
            0),
        new int[] {Figures.COUNT, Figures.COUNT},
        true,
        FixedPointBuffer.Grid.WIDE,
        () -> {
          double[] all =
              site == secureSum.post().own() ? own.get().toArray() : new double[Figures.COUNT];
          return new double[][] {
            Arrays.stream(all).map(figure -> Double.isFinite(figure) ? figure : 0).toArray(),
            Arrays.stream(all).map(figure -> Double.isFinite(figure) ? 0 : 1).toArray()
          };
        });
  }

  /**
   * The total of a private release, in steps. Any one other site knows its own noise, so the rest
   * must be enough without it.
   *
   * @param key from which the noise follows, so that a site which starts again draws no more
   */
  double[] release(Release release, double mu, byte[] key, Supplier<long[]> own) {
    Keystream secret = new Keystream(key, releases++);
    double step = Math.scalb(1.0, -FixedPointBuffer.Grid.MEDIUM.fraction);
    Term term =
        plain(
            new Term.Content(release.what(), 0, release.size()),
            new int[] {release.size()},
            false,
            FixedPointBuffer.Grid.MEDIUM,
            () -> {
              charge.run();
              return new double[][] {
                Arrays.stream(
                        release.withNoise(own.get(), mu, Math.max(1, secureSum.size() - 1), secret))
                    .mapToDouble(steps -> step * (double) steps)
                    .toArray()
              };
            });
    return Dense.scaled(1 / step, sum(List.of(term)).get(0)[0]);
  }

  /** ADMM's estimate, which goes to the neighbours with no mask. */
  Letters.Letter ownCoefficients(byte[] encoded, int count) {
    guards().allowance().admitOwnCoefficients();
    return new Letters.Letter(
        encoded,
        "This site's own coefficients, with no mask: " + Words.count(count, "exact number") + "\n",
        () -> Arrays.toString(Messages.decode(encoded, count)[0]));
  }

  /** The totals of these terms, from one sum. */
  List<double[][]> sum(List<Term> terms) {
    long orders = secureSum.orders(terms.stream().map(Term::question).toList());
    return open(terms, secureSum.total(orders, mask(orders, terms), Term.inWords(terms)));
  }

  byte[] mask(long orders, List<Term> terms) {
    if (guards != null) {
      guards.allowance().admitSum();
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
