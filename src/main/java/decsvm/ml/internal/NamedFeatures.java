package decsvm.ml.internal;

import decsvm.BadInputException;
import decsvm.Words;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the features that a param names: each by its own name, or all of a column's by its. */
public record NamedFeatures(IntFunction<String> names, int count) {
  private static final String GAP_MARK = " is missing";

  /** The user's penalty factors, with those of the kept features at 0. */
  double @Nullable [] factors(double @Nullable [] given, String @Nullable [] kept) {
    if (kept == null || (given != null && given.length != count)) {
      return given;
    }
    double[] factors =
        given == null ? DoubleStream.generate(() -> 1).limit(count).toArray() : given.clone();
    Arrays.stream(kept)
        .flatMapToInt(name -> covered(name, "keep"))
        .forEach(feature -> factors[feature] = 0);
    return factors;
  }

  /**
   * That a cell is missing says nothing of its size, so that feature is bound only by its own name.
   */
  byte @Nullable [] signs(String @Nullable [] increasing, String @Nullable [] decreasing) {
    byte[] signs = new byte[increasing == null && decreasing == null ? 0 : count];
    for (int sign : new int[] {1, -1}) {
      for (String name :
          Objects.requireNonNullElse(sign > 0 ? increasing : decreasing, new String[0])) {
        covered(name, sign > 0 ? "increasing" : "decreasing")
            .filter(feature -> name.endsWith(GAP_MARK) || !names.apply(feature).endsWith(GAP_MARK))
            .forEach(
                feature -> {
                  if (signs[feature] == -sign) {
                    throw new BadInputException(
                        "'" + names.apply(feature) + "' cannot be both increasing and decreasing");
                  }
                  signs[feature] = (byte) sign;
                });
      }
    }
    return signs.length == 0 ? null : signs;
  }

  /**
   * As the command line names a column's features, or in another case, or as VectorAssembler does.
   */
  private IntStream covered(String name, String param) {
    String quoted = Pattern.quote(name.strip());
    String own = quoted + "(=[^:]*|" + GAP_MARK + ")?|(min|max)\\(" + quoted + ", [^,]*\\)";
    String product =
        Arrays.stream(name.split(":", -1))
            .map(part -> Pattern.quote(part.strip()) + "(=.*)?")
            .collect(Collectors.joining(":"));
    return Stream.of(own, "(?iu)" + own, "(?iu)" + product, quoted + "_.*")
        .map(Pattern::compile)
        .map(
            pattern ->
                IntStream.range(0, count)
                    .filter(feature -> pattern.matcher(names.apply(feature)).matches())
                    .toArray())
        .filter(features -> features.length > 0)
        .findFirst()
        .map(Arrays::stream)
        .orElseThrow(
            () ->
                new BadInputException(
                    param
                        + " names '"
                        + name
                        + "', which is no column or feature of the model; its features are "
                        + Words.list(IntStream.range(0, count).mapToObj(names).toList())));
  }
}
