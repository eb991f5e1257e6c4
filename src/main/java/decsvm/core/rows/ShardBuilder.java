package decsvm.core.rows;

import decsvm.Limits;
import decsvm.core.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.lang3.ArrayUtils;

/** Checks a node's rows and packs them into blocks, in one pass. */
public final class ShardBuilder {
  /** Just under 4 MiB of doubles: a block stays in cache while it is turned into columns. */
  private static final int DENSE_VALUES = (1 << 19) - 16;

  /** Sparse blocks are larger, as each carries its own index of columns. */
  private static final int SPARSE_VALUES = 1 << 22;

  private final int node;
  private final Folds folds;
  private final long mostBytes;
  private final boolean digesting;
  private final LongStream.Builder foldKeys = LongStream.builder();
  private final Intake intake = new Intake();
  private final List<LabeledBlock> blocks = new ArrayList<>();
  private final List<Example> pending = new ArrayList<>();
  private int markers;
  private int ownMarker = -1;
  private long pendingValues;
  private long pendingNonZeros;
  private final double[] classWeights = new double[2];
  private double[] labels = new double[0];

  /**
   * @param mostBytes past this size rows are only counted, and the shard is of no use but for its
   *     intake
   * @param checksummed whether the intake's checksum is wanted
   */
  public ShardBuilder(int node, Folds folds, long mostBytes, boolean checksummed) {
    this.digesting = checksummed || folds.count() > 1;
    this.node = node;
    this.folds = folds;
    this.mostBytes = mostBytes;
  }

  public static Shard of(int node, Folds folds, Iterable<Example> rows) {
    ShardBuilder builder = new ShardBuilder(node, folds, Long.MAX_VALUE, false);
    rows.forEach(builder::add);
    return builder.build();
  }

  /**
   * Adds this many features to each row. The one at this place among them is 1, unless that is -1.
   */
  public ShardBuilder marking(int count, int own) {
    markers = count;
    ownMarker = own;
    return this;
  }

  private Example marked(Example row) {
    int[] stored =
        Objects.requireNonNullElseGet(
            row.indices(), () -> IntStream.range(0, row.width()).toArray());
    return new Example(
        row.label(),
        row.weight(),
        row.width() + markers,
        ownMarker < 0 ? stored : ArrayUtils.add(stored, row.width() + ownMarker),
        ownMarker < 0 ? row.values() : ArrayUtils.add(row.values(), 1),
        row.group());
  }

  /** Records a fault that an {@link Example} cannot express, such as a null. */
  public void refuse(String cause) {
    intake.refuse(cause);
  }

  public void add(Example row) {
    long pattern = digesting ? row.pattern() : 0;
    if (!intake.admit(row, digesting ? row.digest(pattern) : 0) || !isFinite(row)) {
      return;
    }
    noteLabel(row.label() + 0.0);
    if (row.weight() == 0 || intake.bytes() > mostBytes) {
      return;
    }
    foldKeys.add(row.group() == Example.ALONE ? pattern : row.group());
    long size = pendingValues + row.values().length;
    if (pending.size() == SparseBlock.MOST_ROWS
        || size > (isDense() ? DENSE_VALUES : SPARSE_VALUES)) {
      flush();
    }
    pending.add(markers == 0 ? row : marked(row));
    pendingValues += row.values().length;
    int nonZeros = 0;
    for (double value : row.values()) {
      nonZeros += value == 0 ? 0 : 1;
    }
    pendingNonZeros += nonZeros;
  }

  private void noteLabel(double label) {
    if (labels.length < Limits.LABELS_NAMED && Arrays.binarySearch(labels, label) < 0) {
      labels =
          DoubleStream.concat(Arrays.stream(labels), DoubleStream.of(label)).sorted().toArray();
    }
  }

  public Shard build() {
    flush();
    if (!intake.isSound() || intake.bytes() > mostBytes) {
      blocks.clear();
    } else {
      folds.deal(blocks, foldKeys.build().toArray());
    }
    return new Shard(
        node,
        List.copyOf(blocks),
        classWeights[0],
        classWeights[1],
        labels,
        intake,
        ownMarker < 0 ? -1 : intake.width() + ownMarker);
  }

  private boolean isFinite(Example row) {
    double[] values = row.values();
    if (Double.isFinite(Dense.dot(values, values))) {
      return true;
    }
    int[] indices = row.indices();
    int worst = 0;
    for (int at = 0; at < values.length && !Double.isNaN(values[worst]); at++) {
      worst = Math.abs(values[at]) <= Math.abs(values[worst]) ? worst : at;
    }
    refuse(
        "feature "
            + (indices == null ? worst : indices[worst])
            + " is "
            + values[worst]
            + " in a row; values must be finite, and so must their squares");
    return false;
  }

  /** Whichever form is smaller: 8 bytes for each cell, or 10 for each non-zero. */
  private boolean isDense() {
    return 8L * pending.size() * intake.width() <= 10 * pendingNonZeros;
  }

  private void flush() {
    if (!pending.isEmpty() && intake.isSound()) {
      int rows = pending.size();
      byte[] signs = new byte[rows];

      double[] weights = new double[rows];
      boolean weighted = false;
      byte[] numbers = new byte[rows];
      boolean several = false;
      for (int i = 0; i < rows; i++) {
        boolean positive = pending.get(i).label() > 0;
        signs[i] = (byte) (positive ? 1 : -1);

        numbers[i] = (byte) pending.get(i).label();
        several |= numbers[i] > 1;
        weights[i] = pending.get(i).weight();
        weighted |= weights[i] != 1;
        classWeights[positive ? 1 : 0] += weights[i];
      }
      Block columns =
          isDense()
              ? Transpose.dense(pending, intake.width() + markers)
              : Transpose.sparse(pending, intake.width() + markers);
      long[] groups = pending.stream().mapToLong(Example::group).toArray();
      blocks.add(
          new LabeledBlock(
              columns,
              signs,
              new byte[rows],
              weighted ? weights : null,
              Arrays.stream(groups).allMatch(group -> group == Example.ALONE) ? null : groups,
              several ? numbers : null));
    }
    pending.clear();
    pendingValues = 0;
    pendingNonZeros = 0;
  }
}
