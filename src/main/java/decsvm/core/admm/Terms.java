package decsvm.core.admm;

import decsvm.core.linalg.Blas;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.Census;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Odds;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Slopes;
import decsvm.core.wire.Spread;
import decsvm.core.wire.Tally;
import decsvm.core.wire.Traffic;
import decsvm.metrics.Sigmoid;
import decsvm.solver.Coefficients;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A node's term of each kind of sum, from its own rows and state. */
public record Terms(Node node, Map<Integer, Iterate> held) {
  /** Adds the term to the sum, in place. */
  public void add(Query query, double[][] sum) {
    if (query instanceof Query.All all) {
      List<double[][]> sums = all.split(sum);
      for (int at = 0; at < sums.size(); at++) {
        add(all.queries().get(at), sums.get(at));
      }
    } else if (query instanceof Query.Noisy noisy) {
      add(noisy.query(), sum);
    } else if (query instanceof Slopes slopes) {
      new SlopePass(node, slopes).addTo(sum);
    } else if (query instanceof Spread spread) {
      new SpreadPass(node, spread).addTo(sum);
    } else if (query instanceof Odds odds) {
      addOdds(odds, sum[0]);
    } else if (query instanceof Probe probe) {
      addProbe(probe, sum);
    } else if (query instanceof Tally tally) {
      addTally(tally, sum);
    } else if (query instanceof Scoring scoring) {
      scoring.models().forEach(model -> addScores(scoring, model, sum));
    } else {
      addCensus(sum);
    }
  }

  public NodeReport report(int track, Scoring.Model model, Traffic traffic) {
    Scoring scoring = new Scoring(List.of(model));
    double[][] scores = scoring.empty();
    add(scoring, scores);
    return new NodeReport(node.id(), estimate(track).withoutZeros(), scores[Scoring.SUMS], traffic);
  }

  /** A track that has run no round has left the node at zero. */
  private Coefficients estimate(int track) {
    Iterate state = held.get(track);
    return state == null ? Coefficients.constant(0) : state.estimate();
  }

  private void addCensus(double[][] sum) {
    sum[Census.ROWS][0] += (double) node.rows().intake().rows();
    Census.addLabels(sum, node.rows().labels());
    if (sum[Census.SIGNATURES].length > 0) {
      SplittableRandom random = new SplittableRandom(node.id());
      Design.addRawTransposeTimes(
          node,
          Subset.of(IntStream.range(0, sum[Census.SIGNATURES].length - 1).toArray()),
          node.rows().blocks().stream()
              .map(block -> random.doubles(block.rows(), -1, 1).toArray())
              .toArray(double[][]::new),
          sum[Census.SIGNATURES]);
    }
    for (LabeledBlock block : node.rows().blocks()) {
      sum[Census.ROWS][1] += block.rows();
      double[] negative = new double[block.rows()];
      double[] positive = new double[block.rows()];
      for (int i = 0; i < block.rows(); i++) {
        (block.signs()[i] > 0 ? positive : negative)[i] = block.weight(i);
        sum[Census.ROWS][2] += block.signs()[i] > 0 ? 1 : 0;
        Census.foldWeights(sum, block.signs()[i] > 0)[block.folds()[i]] += block.weight(i);
      }
      block
          .features()
          .addMoments(negative, Census.moments(sum, false), positive, Census.moments(sum, true));
    }
  }

  private void addProbe(Probe probe, double[][] sum) {
    LocalLoss local = new LocalLoss(probe.loss(), node);
    double[][] scores = local.design().times(probe.point());
    LocalLoss.Tangent tangent = local.at(scores);
    double value = tangent.value();
    sum[Probe.VALUES][0] += value;
    double[][] slopes = tangent.slopes();
    Design.addRawTransposeTimes(node, probe.features(), slopes, sum[Probe.GRADIENT]);
    sum[Probe.VALUES][1] += value;
    for (int b = 0; b < scores.length; b++) {
      sum[Probe.VALUES][1] -= Blas.dot(slopes[b], scores[b]);
    }
    Columns curved = probe.curved();
    double[] packed = sum[Probe.HESSIAN];
    if (curved != null && probe.dense()) {
      local.addHessian(scores, curved, packed);
    } else if (curved != null) {
      local
          .bands(scores, curved)
          .forEach(band -> Arrays.setAll(packed, j -> packed[j] + band.diagonal(j)));
    }
  }

  private void addOdds(Odds odds, double[] sums) {
    Sigmoid sigmoid = new Sigmoid(odds.slope(), odds.offset());
    double[][] scores =
        new Design(node, odds.model().columns())
            .times(Objects.requireNonNull(odds.model().point()));
    for (int b = 0; b < scores.length; b++) {
      LabeledBlock block = node.rows().blocks().get(b);
      for (int i = 0; i < block.rows(); i++) {
        sigmoid.addToNewtonSums(
            scores[b][i],
            block.weight(i),
            block.weight(i)
                * (block.signs()[i] > 0 ? odds.targets().positive() : odds.targets().negative()),
            sums);
      }
    }
  }

  private void addTally(Tally tally, double[][] sum) {
    double share = node.weight(tally.shares());
    Iterate state = Objects.requireNonNull(held.get(tally.track()));
    double[] beta = state.estimate().on(tally.features());
    for (int j = 0; j < beta.length; j++) {
      sum[Tally.MEAN][j] += share * beta[j];
      sum[Tally.VOTES][j] += beta[j] == 0 ? 0 : share;
    }
    for (int round = tally.fromRound(); round < tally.toRound(); round++) {
      sum[Tally.OBJECTIVE][round - tally.fromRound()] += state.log().entry(round)[0];
      sum[Tally.DISAGREEMENT][round - tally.fromRound()] += state.log().entry(round)[1];
    }
  }

  private void addScores(Scoring scoring, Scoring.Model model, double[][] sum) {
    double[] point = model.point();
    double[] beta = point != null ? point : estimate(model.track()).on(model.columns().features());
    double[][] scores = new Design(node, model.columns()).times(beta);
    double[] sums = sum[Scoring.SUMS];
    for (int b = 0; b < scores.length; b++) {
      LabeledBlock block = node.rows().blocks().get(b);
      for (int i = 0; i < block.rows(); i++) {
        if (model.onlyFold() == LossTerm.NO_FOLD || block.folds()[i] == model.onlyFold()) {
          int side = (block.signs()[i] + 1) / 2;
          double weight = block.weight(i);
          double hinge = Math.max(0, 1 - block.signs()[i] * scores[b][i]);
          sums[Scoring.WEIGHT + side] += weight;
          sums[Scoring.HINGE + side] += weight * hinge;
          sums[Scoring.SQUARED_HINGE + side] += weight * hinge * hinge;
          sums[Scoring.CORRECT + side] +=
              (scores[b][i] > model.threshold()) == (side == 1) ? weight : 0;
          scoring.count(scores[b][i], weight, sum[Scoring.HISTOGRAMS + side]);
        }
      }
    }
    sums[Scoring.SUPPORT] += new Coefficients(model.columns().features(), beta).nonZeros();
  }
}
