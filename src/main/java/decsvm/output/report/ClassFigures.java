package decsvm.output.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.metrics.Quality;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** How a model of three or more classes does on some rows. */
public record ClassFigures(List<String> classes, Quality quality) {
  /** A wider matrix would not fit a terminal. */
  private static final int MOST_PRINTED = 12;

  private double[][] confusion() {
    return quality.confusion();
  }

  private double recall(int at) {
    return confusion()[at][at] / Dense.sum(confusion()[at]);
  }

  private double precision(int at) {
    return confusion()[at][at] / Arrays.stream(confusion()).mapToDouble(line -> line[at]).sum();
  }

  public ObjectNode json() {
    ObjectNode json =
        Json.object()
            .put("rows", quality.rows())
            .put("accuracy", Json.finite(quality.accuracy()))
            .put("majorityAccuracy", Json.finite(quality.majorityAccuracy()))
            .put("logLoss", Json.finite(quality.logLoss()));
    ObjectNode byClass = json.putObject("byClass");
    for (int at = 0; at < classes.size(); at++) {
      byClass
          .putObject(classes.get(at))
          .put("weight", Dense.sum(confusion()[at]))
          .put("recall", Json.finite(recall(at)))
          .put("precision", Json.finite(precision(at)));
    }
    json.set("classes", Json.of(classes));
    return json.set("confusion", Json.of((Object) confusion()));
  }

  /** Each figure's name starts with which rows they were, as in "held-out ". */
  public String text(String which) {
    TextTable facts = new TextTable("classes", Integer.toString(classes.size()));
    facts.add(
        which + "accuracy",
        Words.format(
            "%s on %d rows; always guessing the largest class has %s",
            QualityText.share(quality.accuracy()),
            quality.rows(),
            QualityText.share(quality.majorityAccuracy())));
    facts.add(which + "log loss", QualityText.share(quality.logLoss()));
    int printed = classes.size() > MOST_PRINTED ? 0 : classes.size();
    TextTable table =
        new TextTable(
            Stream.concat(
                    Stream.of("class", "rows", "recall", "precision"),
                    classes.stream().limit(printed).map(name -> "as " + name))
                .toList());
    for (int at = 0; at < classes.size(); at++) {
      table.add(
          Stream.concat(
                  Stream.of(
                      classes.get(at),
                      Words.format("%.0f", Dense.sum(confusion()[at])),
                      QualityText.figure(recall(at)),
                      QualityText.figure(precision(at))),
                  Arrays.stream(confusion()[at])
                      .limit(printed)
                      .mapToObj(count -> Words.format("%.0f", count)))
              .toList());
    }
    return facts.plain() + "\n" + table.plain();
  }

  /** The data has the label's name, which rows these are, and the warnings. */
  public String html(ObjectNode data) throws IOException {
    return Page.render("classes", data.set("metrics", json()), "model", "classes");
  }
}
