package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.People;
import decsvm.metrics.Figures;
import decsvm.metrics.Margins;
import decsvm.metrics.Quality;
import decsvm.metrics.Ranking;
import decsvm.output.report.Json;
import decsvm.store.Fold;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.math3.special.Erf;
import org.apache.spark.api.java.JavaRDD;

/**
 * The model against an existing score, on the rows that have both, by the paired test of DeLong,
 * DeLong and Clarke-Pearson (1988).
 *
 * @param error the standard error of the difference
 */
record Comparison(String column, long rows, double auc, double otherAuc, double error) {
  private record Pair(double[] scores, boolean positive, double weight, long person) {}

  static Comparison of(
      SavedModel saved, SavedModel.Input input, String name, int group, Session session) {
    Header header = input.table().header();
    int column = header.require(name, "--against");
    Gaps gaps = saved.preparation().gaps();
    Encoder encoder = input.encoder();
    RowScorer model = input.scorer();
    JavaRDD<Pair> pairs =
        input
            .table()
            .rows()
            .filter(row -> row.isTotals() || !gaps.has(row.cells()[column]))
            .mapPartitions(
                rows ->
                    IteratorUtils.transformedIterator(
                        encoder.encode(rows, new Encoder.Counts()),
                        row ->
                            new Pair(
                                new double[] {
                                  model.scores(row)[0], header.requireNumber(row.entry(), column)
                                },
                                row.example().label() > 0,
                                row.example().weight(),
                                Scored.person(row, group, gaps))))
            .filter(pair -> pair.weight() > 0);
    List<Quality> both =
        IntStream.range(0, 2)
            .mapToObj(
                which ->
                    new Fold<Pair, Margins>(
                            () -> new Margins(0),
                            (margins, pair) ->
                                margins.add(
                                    pair.scores()[which],
                                    pair.positive(),
                                    pair.weight(),
                                    pair.person()),
                            Margins::merge)
                        .byTree(pairs)
                        .quality(null))
            .toList();
    Figures own = Figures.of(both.get(0));
    double other = both.get(1).ranking().auc();
    if (Double.isNaN(other)) {
      throw new BadInputException(
          "--against needs rows of both classes that have a number in " + Cells.quote(name));
    }
    if (other < 0.5) {
      session.warn(
          Cells.quote(name)
              + " is lower in the positive class, so its AUC is under one half; --mapping can give"
              + " it the factor -1");
    }

    Placements first = new Placements(both.get(0).ranking());
    Placements second = new Placements(both.get(1).ranking());
    double difference = own.auc() - other;
    double[] squares =
        new Fold<Pair, double[]>(
                () -> new double[2],
                (sum, pair) -> {
                  double apart =
                      first.of(pair.scores()[0], pair.positive())
                          - second.of(pair.scores()[1], pair.positive())
                          - difference;
                  sum[pair.positive() ? 1 : 0] += pair.weight() * apart * apart;
                },
                (sum, more) -> Dense.combine(1, sum, 1, more))
            .inOrder(pairs);
    People people =
        Objects.requireNonNullElse(
            both.get(0).people(),
            new People(
                own.rows(), own.rows() - Math.round(own.positives()), Math.round(own.positives())));
    Ranking ranking = both.get(0).ranking();
    return new Comparison(
        header.columns().get(column),
        own.rows(),
        own.auc(),
        other,
        Math.sqrt(
            squares[0] / Dense.sum(ranking.negatives()) / (people.negative() - 1)
                + squares[1] / Dense.sum(ranking.positives()) / (people.positive() - 1)));
  }

  /** For a row, the share of the other class that it is on the right side of. A tie counts half. */
  private static final class Placements implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] scores;
    private final double[][] below;

    Placements(Ranking ranking) {
      scores = ranking.margins();
      below =
          Stream.of(ranking.negatives(), ranking.positives())
              .map(
                  weights -> {
                    double total = Dense.sum(weights);
                    double[] shares = new double[weights.length];
                    Arrays.setAll(
                        shares,
                        at ->
                            (at == 0 ? weights[0] : weights[at - 1] + weights[at]) / 2 / total
                                + (at == 0 ? 0 : shares[at - 1]));
                    return shares;
                  })
              .toArray(double[][]::new);
    }

    double of(double score, boolean positive) {
      int found = Arrays.binarySearch(scores, score + 0.0);
      // Very many distinct scores are pooled, each towards zero.
      int at =
          found >= 0
              ? found
              : Math.max(0, Math.min(scores.length - 1, -found - (score > 0 ? 2 : 1)));
      return positive ? below[0][at] : 1 - below[1][at];
    }
  }

  private double p() {
    return auc == otherAuc ? 1 : Erf.erfc(Math.abs(auc - otherAuc) / error / Math.sqrt(2));
  }

  ObjectNode json() {
    return Json.object()
        .put("column", column)
        .put("rows", rows)
        .put("modelAuc", auc)
        .put("auc", otherAuc)
        .put("difference", auc - otherAuc)
        .put("lower", Json.finite(auc - otherAuc - Figures.Z * error))
        .put("upper", Json.finite(auc - otherAuc + Figures.Z * error))
        .put("p", Json.finite(p()));
  }

  String inWords() {
    return Words.format(
        "On the %d rows that have %s, its AUC is %.4f and the model's %.4f. The difference is"
            + " %+.4f, 95%% interval %+.4f to %+.4f, p %s (DeLong's paired test).",
        rows,
        Cells.quote(column),
        otherAuc,
        auc,
        auc - otherAuc,
        auc - otherAuc - Figures.Z * error,
        auc - otherAuc + Figures.Z * error,
        p() < 1e-4 ? "< 0.0001" : Words.format("= %.4f", p()));
  }
}
