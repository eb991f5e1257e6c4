package decsvm.sites;

import decsvm.core.wire.Query;
import decsvm.core.wire.SumVector;
import decsvm.privacy.Keystream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One site's share of the noise in totals that only rank or shape steps. It follows from the site's
 * rows and the question, so asking twice gives nothing to average, and a rerun gives the same
 * model.
 */
final class Noise {
  /** The other sites' noise in a total, in standardized rows, where enough people hide a row. */
  static final double ROWS = 1;

  /** The same for a count. */
  static final double COUNTS = 0.5;

  /** The same for a column's limit, in distances between its two. */
  static final double LIMITS = 0.05;

  private final byte[] key;
  private final double share;
  private final double level;

  Noise(long[] fingerprint, String site, int sites, Crowd crowd) {
    this.key = Key.derive(site, Letters.json(fingerprint));
    this.share = 1 / Math.sqrt(Math.max(1, sites - 1));
    this.level = ROWS * crowd.noiseFactor();
  }

  void add(Object question, double[] term, IntToDoubleFunction size) {
    Keystream stream = new Keystream(key, Orders.digest(question));
    Arrays.setAll(term, at -> term[at] + share * size.applyAsDouble(at) * stream.nextGaussian());
  }

  /** Adds to each part of the term what its query says that it needs. */
  void add(Query query, int absent, double[][] term, SumVector.RowSize rows) {
    query.forEachMember(
        term,
        (member, vectors) -> {
          List<SumVector> parts = member.parts();
          for (int at = 0; at < vectors.length; at++) {
            double inRows =
                switch (parts.get(at).exposure()) {
                  case NOISY -> level;
                  case NOISY_COUNTS -> COUNTS;
                  case EXACT, WITHHELD -> 0;
                };
            if (inRows > 0) {
              IntToDoubleFunction influence = parts.get(at).influence().of(rows);
              add(
                  List.of(member, absent, at),
                  vectors[at],
                  entry -> inRows * influence.applyAsDouble(entry));
            }
          }
        });
  }
}
