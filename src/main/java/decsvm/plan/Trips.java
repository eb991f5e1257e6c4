package decsvm.plan;

import decsvm.core.problem.Coefficients;
import decsvm.core.wire.Engine;
import decsvm.metrics.Figures;
import decsvm.metrics.Sigmoid;
import java.util.List;

/** The sites, as a plan sees them. */
public interface Trips {
  /** Sums over all sites. */
  Engine engine();

  /** Sums to which this site adds only noise. They are refused if any part would be exact. */
  Engine without(int site);

  /** Runs these side by side, so that one trip carries the next sum of each. */
  void together(List<Runnable> strands);

  /** How a model on the data's scale does on one site's rows, as that site tells it. */
  Figures figuresAt(int site, Coefficients model, Sigmoid sigmoid);
}
