package decsvm.study;

import decsvm.core.penalty.Penalty;
import decsvm.core.selection.PathSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Whether sites gain by training together: the network's model against each site's own. */
public record HospitalStudy(Sites hospitals) implements Experiment {
  @Override
  public List<String> cells() {
    return List.of("pooled held-out rows");
  }

  @Override
  public int defaultReplications() {
    return 50;
  }

  @Override
  public List<Measurement> replicate(int cell, long seed) {
    HoldOut split = HoldOut.of(hospitals, 0, seed);
    Map<String, List<double[]>> estimates = new LinkedHashMap<>();
    estimates.put("All, as a network", fit(split.training()));
    for (int site = 0; site < hospitals.network().size(); site++) {
      estimates.put(
          hospitals.network().name(site) + " alone",
          fit(Sites.single(split.training().rows().get(site))));
    }
    return split.measure(estimates);
  }

  private static List<double[]> fit(Sites sites) {
    return Methods.model(
        sites.fit(
            Methods.defaults(Penalty.L1, 1),
            Methods.path(PathSettings.Selection.CV, Integer.MAX_VALUE)));
  }
}
