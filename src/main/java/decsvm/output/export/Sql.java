package decsvm.output.export;

import decsvm.metrics.Sigmoid;
import decsvm.tables.preparation.Labels;
import decsvm.tables.readers.Cells;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One SELECT that adds margin, probability and prediction to each row of a table. SQLite, DuckDB,
 * PostgreSQL and Spark share no name for a double, so cells are read as decimals and EXP(0) makes
 * doubles of them.
 *
 * @param forSpark whether to quote as Spark SQL does by default; otherwise as the standard does
 */
public record Sql(Scorecard card, boolean forSpark) {
  private static final List<String> ADDED = List.of("margin", "probability", "prediction");

  /** Those that SQLite does not take for a name even after a dot, or PostgreSQL for a table's. */
  private static final Set<String> KEYWORDS =
      Set.of(
          "add all alter analyse analyze and any array as asc autoincrement between both case cast check collate column commit constraint create cross default deferrable delete desc distinct do drop else end escape except exists false fetch for foreign from full grant group having in index inner insert intersect into is isnull join leading left like limit natural not nothing notnull null offset on only or order outer primary references returning right select set some table then to trailing transaction true union unique update user using values when where window with"
              .split(" ", -1));

  /** Replacing runs of these lengths in turn leaves one space of any run up to 40. */
  private static final List<Integer> RUNS = List.of(6, 3, 2, 2);

  private static final int MOST_IN_A_ROW = 50;
  private static final String LIMITS = "<>=≤≥";

  private String margin(Scorecard of) {
    return sum(
        Stream.concat(
                Stream.of("EXP(0) * " + number(of.intercept())),
                of.summands().stream()
                    .map(
                        factors ->
                            factors.stream()
                                .map(this::term)
                                .collect(Collectors.joining("\n      * "))))
            .toList());
  }

  private String from(String table) {
    return "\n  FROM "
        + Arrays.stream(table.split("\\.", -1)).map(this::name).collect(Collectors.joining("."))
        + " t\n";
  }

  /**
   * Adds each class's score, the best of them, the prediction and each class's probability. The
   * databases share no function for the greatest of some numbers.
   */
  private String selectClasses(String table) {
    List<String> classes = card.preparation().labels().classes();
    List<Scorecard> cards = card.ofClasses();
    IntFunction<String> score = at -> "s.score_" + at;
    Function<IntFunction<String>, String> ofBest =
        result ->
            "CASE WHEN "
                + joined(classes.size(), score, " + ")
                + " IS NULL THEN NULL"
                + joined(
                    classes.size() - 1,
                    at ->
                        "\n    WHEN "
                            + IntStream.range(at + 1, classes.size())
                                .mapToObj(other -> score.apply(at) + " >= " + score.apply(other))
                                .collect(Collectors.joining(" AND "))
                            + " THEN "
                            + result.apply(at),
                    "")
                + "\n    ELSE "
                + result.apply(classes.size() - 1)
                + " END";
    IntFunction<String> odds =
        at ->
            "CASE WHEN "
                + score.apply(at)
                + " - s.score_best < -600 THEN 0E0 ELSE EXP("
                + score.apply(at)
                + " - s.score_best) END";
    boolean clashes =
        card.preparation().columns().stream()
            .map(Cells::key)
            .anyMatch(
                column -> column.matches("prediction|probability_.*|score_(\\d+|best|total)"));
    String end = fence() + ") s\n";
    // The working comes before the table's columns, since of two with one name a database takes the
    // first or refuses.
    return "SELECT s.*,\n  "
        + ofBest.apply(at -> text(classes.get(at)))
        + " AS prediction,\n  "
        + joined(
            classes.size(),
            at -> odds.apply(at) + " / s.score_total AS " + name("probability_" + classes.get(at)),
            ",\n  ")
        + "\nFROM (SELECT "
        + joined(classes.size(), odds, "\n  + ")
        + " AS score_total, s.*\nFROM (SELECT "
        + ofBest.apply(score)
        + " AS score_best, s.*\nFROM (\n  SELECT "
        + joined(classes.size(), at -> margin(cards.get(at)) + " AS score_" + at, ",\n  ")
        + (clashes ? "" : ", t.*")
        + from(table)
        + end
        + end
        + end;
  }

  /**
   * Without a limit, which no table reaches, SQLite and PostgreSQL paste a subquery's expressions
   * into every use of them.
   */
  private String fence() {
    return forSpark ? "" : "  LIMIT " + (1L << 60) + " OFFSET 0";
  }

  private static String joined(int count, IntFunction<String> each, String between) {
    return IntStream.range(0, count).mapToObj(each).collect(Collectors.joining(between));
  }

  public String select(String table) {
    if (!card.preparation().labels().classes().isEmpty()) {
      return selectClasses(table);
    }
    Sigmoid sigmoid = card.plane().sigmoid();
    // Any name for the margin could be one of the table's own, so a short one is written out at
    // each use. A long one is worked out once, in front, as with more classes.
    boolean isLong = card.summands().size() > MOST_IN_A_ROW;
    String margin = isLong ? "t.score_margin" : "(" + margin(card) + ")";
    String odds =
        sigmoid == null
            ? ""
            : number(sigmoid.slope()) + " * s.margin + " + number(sigmoid.offset());
    UnaryOperator<String> ofMargin =
        result -> "(SELECT " + result + "\n  FROM (SELECT " + margin + " AS margin) s)";
    Labels labels = card.preparation().labels();
    // A column of the table's own with one of the new names would make that name ambiguous.
    boolean clashes =
        card.preparation().columns().stream().map(Cells::key).anyMatch(ADDED::contains);
    return "SELECT "
        + (clashes ? "" : "t.*, ")
        + margin
        + " AS margin,\n  "
        + (sigmoid == null
            ? "EXP(0) * NULL"
            : ofMargin.apply(
                "CASE WHEN "
                    + odds
                    + " < -700 THEN 0E0 WHEN "
                    + odds
                    + " > 700 THEN 1E0\n    ELSE 1E0 / (1E0 + EXP(-("
                    + odds
                    + "))) END"))
        + " AS probability,\n  CASE "
        + margin
        + " > "
        + number(card.threshold())
        + " WHEN 1 = 1 THEN "
        + text(labels.word(true))
        + " WHEN 1 = 0 THEN "
        + text(labels.word(false))
        + " END AS prediction"
        + (isLong
            ? "\nFROM (SELECT "
                + margin(card)
                + " AS score_margin, t.*"
                + from(table)
                + fence()
                + ") t\n"
            : from(table));
  }

  /** In halves, since databases limit the depth of an expression. */
  private static String sum(List<String> parts) {
    return parts.size() <= MOST_IN_A_ROW
        ? String.join("\n    + ", parts)
        : "("
            + sum(parts.subList(0, parts.size() / 2))
            + ")\n    + ("
            + sum(parts.subList(parts.size() / 2, parts.size()))
            + ")";
  }

  /**
   * The test for null comes first and a number's gaps are sought in one text, since DuckDB makes a
   * join of each long IN, and takes quadratic time over what the terms' first tests have in common.
   */
  private String term(Scorecard.Term term) {
    if (!term.splits().isEmpty()) {
      return ofBuckets(term);
    }
    if (forSpark
        && term.isVerbatim()
        && term.isNumeric()
        && card.types().getOrDefault(term.column(), "").matches(".*int|float|double|decimal.*")) {
      return ofTyped(term);
    }
    String cell = "CAST(t." + name(term.column()) + " AS VARCHAR(4000))";

    return "CASE WHEN t."
        + name(term.column())
        + " IS NULL THEN "
        + number(term.gap())
        + (term.isNumeric()
            ? "\n      WHEN " + isGap(cell) + " THEN " + number(term.gap()) + ofNumber(term, cell)
            : ofCategory(term, cell))
        + " END";
  }

  /** Spark had numbers in this column, so they need no reading. */
  private String ofTyped(Scorecard.Term term) {
    String value = "NANVL(CAST(t." + name(term.column()) + " AS DOUBLE), NULL)";
    for (double marker : term.markers()) {
      value = "NULLIF(" + value + ", " + number(marker) + ")";
    }
    String part = number(term.at(1)) + " * " + value;
    return Double.isNaN(term.gap()) ? part : "COALESCE(" + part + ", " + number(term.gap()) + ")";
  }

  /**
   * A split is often one of the values, so the cell must not lose a digit by passing through text.
   */
  private String ofBuckets(Scorecard.Term term) {
    String cell = "t." + name(term.column());
    List<Double> splits = term.splits();
    return "CASE WHEN LOWER(CAST("
        + cell
        + " AS VARCHAR(4000))) = 'nan' THEN "
        + number(term.unlisted())
        + joined(
            splits.size(),
            at ->
                "\n      WHEN EXP(0) * "
                    + cell
                    + (at == splits.size() - 1 ? " <= " : " < ")
                    + number(splits.get(at))
                    + " THEN "
                    + number(term.below(at)),
            "")
        + " END";
  }

  private String isGap(String cell) {
    String markers =
        Stream.concat(card.gapWords().stream(), Stream.of("nan"))
            .distinct()
            .collect(Collectors.joining("|", "|", "|"));
    return "LENGTH(REPLACE("
        + text(markers)
        + ", '|' || LOWER(TRIM("
        + cell
        + ")) || '|', '')) < "
        + markers.codePointCount(0, markers.length());
  }

  private String ofCategory(Scorecard.Term term, String cell) {
    Map<String, Double> parts = new LinkedHashMap<>(term.byKey());
    if (!term.isVerbatim()) {
      card.gapWords().forEach(word -> parts.putIfAbsent(word, term.gap()));
    }
    String spaced = cell;
    for (String space :
        Stream.concat(Stream.of("\t", "\n", "\r", "\u00a0"), RUNS.stream().map(" "::repeat))
            .toList()) {
      spaced = "REPLACE(" + spaced + ", '" + space + "', ' ')";
    }
    return "\n      ELSE CASE "
        + (term.isVerbatim() ? cell : "LOWER(TRIM(" + spaced + "))")
        + parts.entrySet().stream()
            .map(
                value ->
                    "\n        WHEN " + text(value.getKey()) + " THEN " + number(value.getValue()))
            .collect(Collectors.joining())
        + "\n        ELSE "
        + number(term.unlisted())
        + " END";
  }

  private static String without(String text, String characters) {
    for (String each : characters.split("", characters.length())) {
      text = "REPLACE(" + text + ", '" + each + "', '')";
    }
    return text;
  }

  private String ofNumber(Scorecard.Term term, String cell) {
    String bare = without(cell, LIMITS);
    // Enough decimals that the part of the margin keeps fourteen.
    double steepest =
        Arrays.stream(term.places())
            .mapToDouble(place -> Math.abs(term.own()[place]))
            .max()
            .orElse(1);
    String value =
        "CAST("
            + bare
            + " AS DECIMAL(38, "
            + (int) Math.max(4, Math.min(36, 15 + Math.log10(steepest)))
            + "))";
    StringBuilder sql = new StringBuilder();
    if (term.isVerbatim()) {
      sql.append("\n      WHEN " + cell + " = 'true' THEN " + number(term.at(1)));
      sql.append("\n      WHEN " + cell + " = 'false' THEN " + number(term.at(0)));
    }
    // SQLite would read any text as 0. The characters go in two lots, since it limits nesting too.
    String isText =
        forSpark
            ? cell + " RLIKE '[^-0-9.eE+ " + LIMITS + "]'"
            : "LENGTH("
                + without(cell, "0123456789")
                + ") + LENGTH("
                + without(cell, ".eE+- " + LIMITS)
                + ") > LENGTH("
                + cell
                + ")";
    sql.append("\n      WHEN " + isText + " THEN " + number(term.unlisted()));
    for (double marker : term.isVerbatim() ? term.markers() : card.preparation().gaps().numbers()) {
      sql.append(
          "\n      WHEN ABS("
              + value
              + " - "
              + number(marker)
              + ") <= "
              + number(1e-14 * Math.abs(marker))
              + " THEN "
              + number(term.gap()));
    }
    double[] range = term.feature().range();
    if (range.length > 0) {
      sql.append(
          "\n      WHEN "
              + value
              + " < "
              + number(range[0])
              + " THEN "
              + number(term.at(range[0])));
      sql.append(
          "\n      WHEN "
              + value
              + " > "
              + number(range[1])
              + " THEN "
              + number(term.at(range[1])));
    }
    // Between two knots the part is a straight line.
    double[] knots = term.feature().knots();
    for (int piece = 0; piece <= knots.length; piece++) {
      double slope = term.own()[0];
      double level = 0;
      for (int knot = 0; knot < knots.length; knot++) {
        slope += term.own()[2 * knot + (piece <= knot ? 1 : 2)];
        level += term.own()[2 * knot + (piece <= knot ? 2 : 1)] * knots[knot];
      }
      sql.append(
              piece < knots.length
                  ? "\n      WHEN " + value + " < " + number(knots[piece]) + " THEN "
                  : "\n      ELSE ")
          .append(number(slope) + " * " + value + (level == 0 ? "" : " + " + number(level)));
    }
    return sql.toString();
  }

  /** With an exponent, which makes it a double and not a decimal. */
  private static String number(double value) {
    if (Double.isNaN(value)) {
      return "NULL";
    }
    String digits = Double.toString(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value)));
    return digits.contains("E") ? digits : digits + "E0";
  }

  /** PostgreSQL folds a bare name to lower case, so one with capitals is quoted. */
  private String name(String name) {
    if (name.matches("[a-z_][a-z0-9_]*") && !KEYWORDS.contains(name)) {
      return name;
    }
    String quote = forSpark ? "`" : "\"";
    return quote + name.replace(quote, quote + quote) + quote;
  }

  /**
   * Spark alone reads escapes and ${variables} in a literal. Both are spelled so that they stay
   * text whoever reads them.
   */
  private String text(String text) {
    String escaped =
        forSpark
            ? text.replace("\\", "\\\\").replace("'", "\\'")
            : text.replace("'", "''").replace("\\", "' || SUBSTR('\\\\', 1, 1) || '");
    return "'" + escaped.replace("${", "$' || '{") + "'";
  }
}
