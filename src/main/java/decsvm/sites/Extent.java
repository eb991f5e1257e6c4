package decsvm.sites;

import decsvm.core.problem.Columns;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.rows.Shard;
import decsvm.core.wire.SumVector;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * What a site knows of its own encoded rows, for its guards and its noise. It never leaves.
 *
 * @param holders by feature, the rows that differ from its commonest value
 */
record Extent(double[] least, double[] most, long[] holders, PersonWeights weights, double weight)
    implements SumVector.RowSize {
  /** A row is hidden as well as one with values of this many standard deviations would be. */
  private static final double USUAL_REACH = 3;

  static Extent of(Shard shard, int features) {
    double[] least = new double[features];
    double[] most = new double[features];
    long[] stored = new long[features];
    // Boyer and Moore's vote finds the value that most stored cells hold, if one does.
    double[] usual = new double[features];
    long[] lead = new long[features];
    eachColumn(
        shard,
        (j, values) -> {
          for (double value : values) {
            least[j] = stored[j] == 0 ? value : Math.min(least[j], value);
            most[j] = stored[j]++ == 0 ? value : Math.max(most[j], value);
            usual[j] = lead[j] == 0 ? value : usual[j];
            lead[j] += value == usual[j] ? 1 : -1;
          }
        });
    long[] alike = new long[features];
    long[] nonZero = new long[features];
    eachColumn(
        shard,
        (j, values) -> {
          for (double value : values) {
            alike[j] += value == usual[j] ? 1 : 0;
            nonZero[j] += value != 0 ? 1 : 0;
          }
        });
    long rows = shard.blocks().stream().mapToLong(LabeledBlock::rows).sum();
    for (int j = 0; j < features; j++) {
      alike[j] = Math.min(nonZero[j], rows - alike[j]);
      least[j] = stored[j] < rows ? Math.min(0, least[j]) : least[j];
      most[j] = stored[j] < rows ? Math.max(0, most[j]) : most[j];
    }
    PersonWeights weights = PersonWeights.of(shard);
    return new Extent(least, most, alike, weights, weights.toHide());
  }

  private static void eachColumn(Shard shard, BiConsumer<Integer, double[]> visitor) {
    shard.blocks().stream()
        .map(LabeledBlock::features)
        .forEach(
            block ->
                IntStream.range(0, block.slotCount())
                    .forEach(slot -> visitor.accept(block.featureAt(slot), block.stored(slot))));
  }

  /** More noise goes where this site has a far value, which would otherwise stand out of it. */
  @Override
  public double[] reach(Columns columns) {
    double[] reach = new double[columns.size()];
    reach[0] = 1;
    for (int at = 0; at < columns.features().length; at++) {
      int j = columns.features()[at];
      double farthest =
          j < 0 ? 1 : Math.max(most[j] - columns.centre()[at], columns.centre()[at] - least[j]);
      reach[at + 1] = Math.max(1, farthest * columns.inverseScale()[at] / USUAL_REACH);
    }
    return reach;
  }
}
