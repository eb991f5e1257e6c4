package decsvm.inference;

import decsvm.core.problem.Curve;
import java.util.List;
import java.util.function.IntFunction;

/** How the features belong together. */
public record FeatureLayout(IntFunction<String> names, List<Curve> curves) {}
