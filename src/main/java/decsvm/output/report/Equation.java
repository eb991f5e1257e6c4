package decsvm.output.report;

import decsvm.Words;
import decsvm.metrics.Sigmoid;
import decsvm.output.export.Scorecard;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.readers.Gaps;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;

/** All that it takes to work a row's risk out by hand. */
public record Equation(Scorecard card, IntFunction<String> names) {
  public String text() {
    Preparation preparation = card.preparation();
    Sigmoid sigmoid = card.plane().requireSigmoid();
    SparseVector kept = card.plane().coefficients().toSparse();

    StringBuilder text =
        new StringBuilder(
            "risk = 1 / (1 + exp(-z))\nz = " + number(sigmoid.logOdds(card.intercept())) + "\n");
    for (int at = 0; at < kept.indices().length; at++) {
      text.append(term(sigmoid.slope() * kept.values()[at], names.apply(kept.indices()[at])));
    }
    if (card.siteColumn() != null) {
      card.plane()
          .siteIntercepts()
          .forEach(
              (site, level) ->
                  text.append(term(sigmoid.slope() * level, card.siteColumn() + "=" + site)));
    }
    Set<String> used =
        card.allTerms().stream().map(Scorecard.Term::column).collect(Collectors.toSet());
    List<Preparation.Feature> columns =
        preparation.features().stream().filter(feature -> used.contains(feature.column())).toList();
    if (!columns.isEmpty()) {
      text.append("where a=b is 1 if that holds and otherwise 0, and a:b is a product.\n");
    }
    for (Preparation.Feature column : columns) {
      List<String> fills =
          IntStream.range(0, column.means().length)
              .mapToObj(
                  at ->
                      number(column.means()[at])
                          + (column.categories().isEmpty()
                              ? ""
                              : " of " + column.categories().get(at + column.implied())))
              .toList();
      text.append(
          "  "
              + column.column()
              + ": "
              + (column.range().length == 0
                  ? ""
                  : "clipped to ["
                      + Words.number(column.range()[0])
                      + ", "
                      + Words.number(column.range()[1])
                      + "]; ")
              + (column.implied() > 0 ? column.categories().get(0) + " is the reference; " : "")
              + (column.categories().isEmpty()
                  ? "missing values become "
                  : "missing values and unknown categories become ")
              + String.join(", ", fills)
              + "\n");
    }
    List<String> codes =
        preparation.gaps().words().stream()
            .filter(word -> !Gaps.USUAL.words().contains(word))
            .toList();
    if (!columns.isEmpty() && !codes.isEmpty()) {
      text.append("These codes are missing values too: " + String.join(", ", codes) + "\n");
    }
    return text.toString().replaceAll("[\\p{Cc}&&[^\\n]]", " ");
  }

  private static String term(double coefficient, String name) {
    return (coefficient < 0 ? "  - " : "  + ")
        + number(Math.abs(coefficient))
        + " * "
        + name
        + "\n";
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(10))
        .stripTrailingZeros()
        .toPlainString();
  }
}
