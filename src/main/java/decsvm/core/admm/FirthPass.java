package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.FirthSums;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A node's term of {@link FirthSums}. */
record FirthPass(Node node, FirthSums query) {
  void addTo(double[][] sum) {
    Columns columns = query.loss().columns();
    LocalLoss loss = LocalLoss.uncut(query.loss(), node);
    Design design = new Design(node, columns);
    double[][] unlevelled = loss.scores(query.point());
    double[][] scores = loss.levelled(unlevelled);
    double[] centre = loss.centre(unlevelled, columns);

    // First each row's squared length, and then its slope.
    double[][] perRow =
        Arrays.stream(scores).map(block -> new double[block.length]).toArray(double[][]::new);
    for (double[] direction : query.whitening()) {
      double[][] along = design.times(direction);
      double origin = Dense.dot(direction, centre);
      for (int b = 0; b < along.length; b++) {
        for (int i = 0; i < along[b].length; i++) {
          perRow[b][i] += (along[b][i] - origin) * (along[b][i] - origin);
        }
      }
    }
    double[] products = new double[sum[FirthSums.HESSIAN].length];
    for (int b = 0; b < scores.length; b++) {
      LabeledBlock block = node.rows().blocks().get(b);
      double[] weights = LocalLoss.signedWeights(block, LossTerm.NO_FOLD, query.loss().factors());
      double[] roots = new double[block.rows()];
      for (int i = 0; i < roots.length; i++) {
        double curvature = query.loss().function().curvature(scores[b][i]);
        double leverage = Math.abs(weights[i]) * curvature * perRow[b][i];
        roots[i] = Math.sqrt(leverage * curvature);
        perRow[b][i] = leverage * (0.5 - query.loss().function().pull(scores[b][i]));
      }
      new Band(block.features(), columns, IntStream.range(0, roots.length).toArray(), roots)
          .addHessian(products);
    }
    double[] gradient = design.transposeTimes(perRow);
    Dense.axpy(1, Dense.combine(1, gradient, -gradient[0], centre), sum[FirthSums.GRADIENT]);
    SandwichPass.addAbout(centre, products, 0, sum[FirthSums.HESSIAN]);
  }
}
