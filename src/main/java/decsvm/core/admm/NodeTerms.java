package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.linalg.SmallestDistinct;
import decsvm.core.loss.JointLoss;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Curvature;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.People;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.Example;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.Census;
import decsvm.core.wire.ClassSums;
import decsvm.core.wire.FirthSums;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Gram;
import decsvm.core.wire.LossHessian;
import decsvm.core.wire.MarginBins;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.RoundLog;
import decsvm.core.wire.SandwichSums;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Tally;
import decsvm.core.wire.Traffic;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A node's term of each kind of sum, from its own rows and state. */
public record NodeTerms(Node node, Map<Integer, Iterate> held) implements Query.Terms {
  public double[][] of(Query query) {
    double[][] term = query.empty();
    query.addTerm(this, term);
    return term;
  }

  @Override
  public int id() {
    return node.id();
  }

  /** A node that has an estimate of its own is scored by that. */
  public NodeReport report(int fitId, Scoring scoring, Traffic traffic) {
    Scoring.Model common = scoring.models().get(0);
    Iterate own = held.get(fitId);
    Scoring scored =
        own == null
            ? scoring
            : new Scoring(
                List.of(
                    new Scoring.Model(
                        fitId,
                        own.columns(),
                        own.beta(),
                        common.onlyFold(),
                        common.threshold(),
                        common.fitted())),
                scoring.loss());
    return new NodeReport(
        node.id(),
        estimate(fitId).withoutZeros(),
        of(scored)[Scoring.SUMS],
        traffic,
        level(common),
        node.rows().marker(),
        own == null ? RoundLog.EMPTY : own.log());
  }

  /** A model with no site intercepts is given the ridge of one row, which only keeps it finite. */
  private double level(Scoring.Model model) {
    LossTerm fitted = model.fitted();
    LossTerm term =
        fitted.siteRidge() > 0
            ? fitted
            : new LossTerm(
                fitted.function(),
                fitted.columns(),
                fitted.heldOut(),
                fitted.factors(),
                Math.min(fitted.factors().negative(), fitted.factors().positive()));
    return fitted.function().scores() > 1 || (node.degree() == 0 && fitted.siteRidge() == 0)
        ? 0
        : new LocalLoss(term, node)
            .level(new Design(node, model.columns()).times(Objects.requireNonNull(model.point())));
  }

  /** A fit that has run no round has left the node at zero. */
  private Coefficients estimate(int fitId) {
    Iterate state = held.get(fitId);
    return state == null ? Coefficients.constant(0) : state.estimate();
  }

  @Override
  public void add(Gradients query, double[][] sum) {
    new GradientPass(node, query).addTo(sum);
  }

  @Override
  public void add(ClassSums query, double[][] sum) {
    LocalJointLoss.addClassSums(node, query, sum[0]);
  }

  @Override
  public void add(SandwichSums query, double[][] sum) {
    new SandwichPass(node, query).addTo(sum);
  }

  @Override
  public void add(FirthSums query, double[][] sum) {
    new FirthPass(node, query).addTo(sum);
  }

  @Override
  public void add(Gram query, double[][] sum) {
    LocalLoss.addGram(node, query, sum[0]);
  }

  @Override
  public void add(LossHessian query, double[][] sum) {
    NodeLoss local =
        NodeLoss.of(query.loss().times(1 / query.loss().function().maxCurvature()), node);
    local.addHessian(local.scores(query.point()), query.columns(), sum[0]);
  }

  @Override
  public void add(Census query, double[][] sum) {
    sum[Census.ROWS][0] += (double) node.rows().intake().rows();
    new SmallestDistinct(sum[Census.LABELS]).add(node.rows().labels());
    addPeople(sum);
    if (query.signed()) {
      SplittableRandom random = new SplittableRandom(node.id());
      Design.addRawTransposeTimes(
          node,
          Subset.of(IntStream.range(0, query.features()).toArray()),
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
        sum[Census.ROWS][3] += block.weight(i) * block.weight(i);
        Census.foldWeights(sum, block.signs()[i] > 0)[block.folds()[i]] += block.weight(i);
      }
      block
          .features()
          .addMoments(negative, Census.moments(sum, false), positive, Census.moments(sum, true));
    }
  }

  private void addPeople(double[][] sum) {
    double[] alone = new double[2];
    List<DoubleStream.Builder> groups = List.of(DoubleStream.builder(), DoubleStream.builder());
    for (LabeledBlock block : node.rows().blocks()) {
      long[] ofRow = block.groups();
      for (int i = 0; i < block.rows(); i++) {
        int side = (block.signs()[i] + 1) / 2;
        if (ofRow == null || ofRow[i] == Example.ALONE) {
          alone[side]++;
        } else {
          groups.get(side).add(People.hash(ofRow[i]));
        }
      }
    }
    double[][] hashes = new double[2][1 + People.HASHES];
    for (int side = 0; side < 2; side++) {
      SmallestDistinct own = new SmallestDistinct(hashes[side]);
      own.add(groups.get(side).build().toArray());
      new SmallestDistinct(sum[Census.GROUP_HASHES + side]).add(own.values());
    }
    People own = People.of(alone, hashes);
    Dense.axpy(1, alone, sum[Census.ALONE]);
    Dense.axpy(
        1,
        new double[] {(double) own.all(), (double) own.negative(), (double) own.positive()},
        sum[Census.PEOPLE]);
  }

  @Override
  public void add(Probe probe, double[][] sum) {
    NodeLoss local = NodeLoss.of(probe.loss(), node);
    double[][] scores = local.scores(probe.point());
    NodeLoss.Tangent tangent = local.at(scores);
    double value = tangent.value();
    sum[Probe.VALUES][0] += value;
    double[][] slopes = tangent.slopes();
    local.addRawGradient(tangent, probe.features(), sum);
    sum[Probe.VALUES][1] += value;
    for (int b = 0; b < scores.length; b++) {
      sum[Probe.VALUES][1] -= Dense.dot(slopes[b], scores[b]);
    }
    Columns hessianFeatures = probe.hessianFeatures();
    double[] packed = sum[Probe.HESSIAN];
    if (hessianFeatures != null && probe.dense()) {
      local.addHessian(scores, hessianFeatures, packed);
    } else if (hessianFeatures != null) {
      Curvature hessian =
          local.curvature(scores, hessianFeatures, SymmetricMatrix.identity(packed.length), 0);
      Arrays.setAll(packed, j -> packed[j] + hessian.diagonal(j));
    }
  }

  @Override
  public void add(Tally tally, double[][] sum) {
    double share = node.weight(tally.shares());
    Iterate state = Objects.requireNonNull(held.get(tally.fitId()));
    double[] beta = state.estimate().on(tally.features());
    for (int j = 0; j < beta.length; j++) {
      sum[Tally.MEAN][j] += share * beta[j];
      sum[Tally.VOTES][j] += beta[j] == 0 ? 0 : share;
    }
    Dense.axpy(1, state.log().between(tally.fromRound(), tally.toRound()), sum[Tally.ROUNDS]);
  }

  @Override
  public void add(Scoring scoring, double[][] sum) {
    scoring.models().forEach(model -> addScores(scoring, model, sum));
  }

  private double[][] scores(Scoring.Model model, double[] beta) {
    double[][] scores = new Design(node, model.columns()).times(beta);
    return model.fitted().siteRidge() == 0
        ? scores
        : new LocalLoss(model.fitted(), node).levelled(scores);
  }

  private void addScores(Scoring scoring, Scoring.Model model, double[][] sum) {
    double[] point = model.point();
    double[] beta = point != null ? point : estimate(model.fitId()).on(model.columns().features());
    double[] sums = sum[Scoring.SUMS];
    sums[Scoring.SUPPORT] += new Coefficients(model.columns().features(), beta).nonZeros();
    if (scoring.loss() instanceof JointLoss joint) {
      new ClassScoring(node, joint, sum).add(model, beta);
      return;
    }
    double[][] scores = scores(model, beta);
    for (int b = 0; b < scores.length; b++) {
      LabeledBlock block = node.rows().blocks().get(b);
      for (int i = 0; i < block.rows(); i++) {
        if (model.onlyFold() == LossTerm.NO_FOLD || block.folds()[i] == model.onlyFold()) {
          int side = (block.signs()[i] + 1) / 2;
          double weight = block.weight(i);
          double deviance = scoring.loss().deviance(block.signs()[i] * scores[b][i]);
          sums[Scoring.WEIGHT + side] += weight;
          sums[Scoring.DEVIANCE + side] += weight * deviance;
          sums[Scoring.SQUARED_DEVIANCE + side] += weight * deviance * deviance;
          sums[Scoring.CORRECT + side] +=
              (scores[b][i] > model.threshold()) == (side == 1) ? weight : 0;
          MarginBins.add(scores[b][i], weight, sum[Scoring.HISTOGRAMS + side]);
        }
      }
    }
  }
}
