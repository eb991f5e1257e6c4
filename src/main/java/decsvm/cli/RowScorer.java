package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.ml.Hyperplane;
import decsvm.output.export.Scorecard;
import decsvm.store.Parcel;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.Table;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * A model's scores of the rows of one table, each with its site's intercept. A row's site is in the
 * column that training had for that, or else is its file.
 *
 * @param bySite by each site's key
 * @param column the one that names the site, or -1
 * @param everywhere the intercept of the site that fitted the model, if one did
 */
record RowScorer(
    Broadcast<Parcel<Hyperplane>> plane,
    Map<String, Double> bySite,
    int column,
    List<String> files,
    double everywhere,
    boolean textNames)
    implements Serializable {
  static RowScorer of(Scorecard card, Table table, Session session) {
    String name = card.siteColumn();
    Map<String, Double> bySite = new HashMap<>();
    if (name != null) {
      card.plane()
          .siteIntercepts()
          .forEach((site, level) -> bySite.put(card.preparation().nameKey(site), level));
    }
    return new RowScorer(
        JavaSparkContext.fromSparkContext(session.spark().sparkContext())
            .broadcast(new Parcel<>(card.plane())),
        bySite,
        name == null ? -1 : table.header().find(name),
        table.header().sources().stream().map(Header.Source::site).toList(),
        card.intercept() - card.plane().intercept(),
        card.preparation().textNames());
  }

  private String key(String site) {
    return Preparation.nameKey(site, textNames);
  }

  /** Takes a pass, if the model has sites. */
  void warnOfUnknownSites(Table table, Session session) {
    List<String> unknown =
        bySite.isEmpty()
            ? List.of()
            : table
                .rows()
                .filter(row -> !row.isTotals())
                .map(this::site)
                .filter(site -> !bySite.containsKey(key(site)))
                .distinct()
                .takeOrdered(100);
    if (!unknown.isEmpty()) {
      session.warn(
          "the model has no intercept for the site "
              + Words.list(unknown.stream().map(Cells::quote).toList())
              + ", whose rows get the common one; recalibrate fits a model to a new site");
    }
  }

  private String site(Entry row) {
    String file = files.get(row.source());
    return column < 0
            || (!bySite.containsKey(key(row.cells()[column])) && bySite.containsKey(key(file)))
        ? file
        : row.cells()[column];
  }

  /** The site's intercept that all these rows get. Throws if they get several. */
  double onlyLevel(Table table) {
    List<String> sites =
        bySite.isEmpty()
            ? List.of()
            : table.rows().filter(row -> !row.isTotals()).map(this::site).distinct().collect();
    if (sites.stream().map(this::level).distinct().count() > 1) {
      throw new BadInputException(
          "these rows are of several sites that the model tells apart ("
              + Words.list(sites.stream().sorted().toList())
              + "), and the new model has one intercept; recalibrate on each site's rows alone");
    }
    return level(sites.isEmpty() ? "" : sites.get(0));
  }

  private double level(String site) {
    return bySite.isEmpty() ? everywhere : bySite.getOrDefault(key(site), 0.0);
  }

  double[] scores(Encoder.Encoded row) {
    double[] scores = model().scores(row.features());
    scores[0] += level(site(row.entry()));
    return scores;
  }

  Hyperplane model() {
    return plane.value().content();
  }
}
