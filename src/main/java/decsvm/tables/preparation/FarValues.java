package decsvm.tables.preparation;

import decsvm.Words;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;

/** Names the numbers that lie far from a column's others: slips, and codes such as -9 or 98. */
final class FarValues implements Planner.Check {
  /** A long tail does not pile this share of the rows up on its last value. */
  private static final double PILE = 0.01;

  /**
   * The share of normal tables, of any size, in which a lone negative number may be taken for a
   * code.
   */
  private static final double FALSE_ALARMS = 0.01;

  private static final int MOST_NAMED = 3;

  @Override
  public void run(Profile profile, int column, Labels labels, Consumer<String> notes) {
    Bulk bulk = profile.bulk(column);
    List<Histogram.Bin> bins = bulk.bins;
    int first = bulk.first + (isCode(bulk, bulk.first, bulk.first + 1, bulk.last, profile) ? 1 : 0);
    int last = bulk.last - (isCode(bulk, bulk.last, bulk.last - 1, first, profile) ? 1 : 0);
    List<Histogram.Bin> far =
        Stream.concat(bins.subList(0, first).stream(), bins.subList(last + 1, bins.size()).stream())
            .sorted(
                Comparator.<Histogram.Bin>comparingLong(bin -> -bin.count)
                    .thenComparingDouble(bin -> -Math.abs(bin.most)))
            .toList();
    if (far.isEmpty() || profile.isShared) {
      return;
    }
    List<String> named =
        far.stream()
            .flatMap(bin -> Stream.of(bin.least, bin.most))
            .distinct()
            .map(Words::number)
            .toList();
    String some = String.join(",", named.subList(0, Math.min(MOST_NAMED, named.size())));
    notes.accept(
        "the column "
            + profile.quoted(column)
            + " holds "
            + some.replace(",", ", ")
            + (named.size() > MOST_NAMED ? " and more" : "")
            + " in "
            + Words.count(far.stream().mapToLong(bin -> bin.count).sum(), "row")
            + ", far from its other values ("
            + Words.number(bins.get(first).least)
            + " to "
            + Words.number(bins.get(last).most)
            + "); correct any slip, and if that stands for a gap in every column, add --missing "
            + some);
  }

  /** A whole number at one end that stands apart: the only negative one, or a pile past a gap. */
  private static boolean isCode(Bulk bulk, int end, int next, int otherEnd, Profile profile) {
    if (Math.abs(otherEnd - end) < Bulk.WITNESSES || bulk.bins.isEmpty()) {
      return false;
    }
    Histogram.Bin bin = bulk.bins.get(end);
    double gap = Math.abs(bin.least - bulk.bins.get(next).least);
    double width = Math.abs(bulk.bins.get(otherEnd).least - bulk.bins.get(next).least);
    boolean piled = bin.count >= Math.max(3, PILE * bulk.count());
    boolean onlyNegative = bin.least < -1 && end < next && bulk.bins.get(next).least >= 0;
    return bin.least == bin.most
        && bin.least == Math.rint(bin.least)
        && 2 * bin.count < bulk.count()
        && ((piled && 2 * gap > width)
            || (onlyNegative
                && (piled
                    || (2 * gap > width
                        && isBeyondChance(
                            bin.least, bulk.bins.subList(next, otherEnd + 1), profile)))));
  }

  /** By Student's t, with Bonferroni's correction for all the table's cells. */
  private static boolean isBeyondChance(double value, List<Histogram.Bin> rest, Profile profile) {
    double count = rest.stream().mapToDouble(bin -> (double) bin.count).sum();
    double mean = rest.stream().mapToDouble(bin -> bin.sum).sum() / count;
    double variance =
        rest.stream().mapToDouble(bin -> bin.count * Math.pow(bin.sum / bin.count - mean, 2)).sum()
            / (count - 1);
    return new TDistribution(null, count - 1)
                .cumulativeProbability((value - mean) / Math.sqrt(variance * (1 + 1 / count)))
            * count
            * profile.uses.length
        < FALSE_ALARMS;
  }
}
