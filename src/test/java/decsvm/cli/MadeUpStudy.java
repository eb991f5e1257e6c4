package decsvm.cli;

import decsvm.cli.CuriousSite.Seen;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.steering.Problem;
import decsvm.core.wire.Precision;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.study.Sites;
import decsvm.testing.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;

/**
 * A real run on normal rows: what its first site saw, and the rows of the other sites. Nothing is
 * capped, so that the attacks know the features.
 */
record MadeUpStudy(List<Seen> seen, List<Example> hidden, Columns columns) {
  private static final double CLOSE = 0.2;

  static MadeUpStudy run(
      Path folder,
      long seed,
      int sites,
      int rowsEach,
      int features,
      boolean withRareFlag,
      String flags)
      throws IOException {
    Random random = new Random(seed);
    List<Example> rows =
        IntStream.range(0, sites * rowsEach)
            .mapToObj(
                row -> {
                  double[] x =
                      IntStream.range(0, features)
                          .mapToDouble(
                              j ->
                                  withRareFlag && j == features - 1
                                      ? (row == rowsEach ? 1 : 0)
                                      : Math.rint(1e3 * random.nextGaussian()) / 1e3)
                          .toArray();
                  return Example.dense(
                      x[0] - x[1] + 0.8 * x[2] + 1.5 * random.nextGaussian() > 0 ? 1 : 0, x);
                })
            .toList();
    Settings settings =
        new FitParams(
                new DeCSVM().setClassWeight(flags.contains("reg-param") ? "none" : "balanced"))
            .settings();
    Columns columns =
        new Problem(
                settings,
                Samples.population(ShardBuilder.of(0, new Folds(5, 0), rows), 5),
                Sites.single(rows).network(),
                0,
                Precision.EXACT)
            .scaling()
            .columns(IntStream.range(0, features).toArray());
    return new MadeUpStudy(
        CuriousSite.watch(
            folder, ListUtils.partition(rows, rowsEach), (flags + " --far-values keep").strip()),
        rows.subList(rowsEach, rows.size()),
        columns);
  }

  double[] standardized(Example row) {
    return IntStream.range(0, columns.size())
        .mapToDouble(
            j ->
                j == 0
                    ? 1
                    : (row.values()[j - 1] - columns.centre()[j - 1])
                        * columns.inverseScale()[j - 1])
        .toArray();
  }

  /** A guess is a multiple of a row, perhaps without its last feature. */
  long recovered(List<double[]> guesses) {
    return hidden.stream()
        .map(this::standardized)
        .filter(
            row ->
                guesses.stream()
                    .filter(guess -> guess.length >= row.length - 1)
                    .anyMatch(
                        guess ->
                            Math.sqrt(
                                    IntStream.range(1, guess.length)
                                        .mapToDouble(j -> Math.pow(guess[j] / guess[0] - row[j], 2))
                                        .average()
                                        .orElseThrow())
                                < CLOSE))
        .count();
  }
}
