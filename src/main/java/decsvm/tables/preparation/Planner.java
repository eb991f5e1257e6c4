package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.ReadOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Makes a preparation from a profile, and says aloud all that it fills in, leaves out or doubts.
 */
record Planner(Profile profile, Shaping shaping, Consumer<String> notes) {
  private static final Pattern ID_NAME =
      Pattern.compile("(?i)(.*[ _.-])?(id|key|no|nr|number|index|row|uuid|mrn)|(?-i:.*[a-z]I[dD])");
  private static final int LEAST_ROWS_TO_JUDGE = 20;

  /** A new check is one more of these. */
  private static final List<Check> CHECKS =
      List.of(new SiteDifferences(), new FarValues(), new Leak());

  /** Looks at one column that feeds the model. */
  interface Check {
    void run(Profile profile, int column, Labels labels, Consumer<String> notes);
  }

  /** Numbers must all be dates, and of words most. */
  static boolean isDates(ColumnTally tally) {
    return tally.dates > 0 && tally.dates >= (tally.others > 0 ? 0.8 : 1) * tally.present();
  }

  static Values values(Profile profile, int column, String advice) {
    Values values = profile.total(column).words;
    if (values.isPastLimit()) {
      throw new BadInputException(
          "the column "
              + profile.quoted(column)
              + " has more than the limit of "
              + Limits.CATEGORIES
              + " distinct values"
              + advice);
    }
    return values;
  }

  /**
   * @param weight its column in the header, or -1
   */
  Preparation preparation(Header header, Roles roles, ReadOptions options, int weight) {
    Labels labels = new SiteLabels(profile, notes).labels(roles);
    if (profile.sitesPooled) {
      notes.accept(
          "there are too many sites and columns to compare them all, so a site that records a"
              + " column differently may go unnoticed");
    }
    List<Preparation.Feature> features = new ArrayList<>();
    List<String> gaps = new ArrayList<>();
    long filled = 0;
    for (int at = 0; at < profile.uses.length; at++) {
      ColumnTally tally = profile.total(at);
      String name = profile.columns.get(at);
      if (!profile.uses[at].feeds() || isLeftOut(at, tally)) {
        continue;
      }
      Preparation.Feature feature =
          tally.others == 0 ? numeric(at, tally) : categorical(at, tally, labels);
      if (feature.width() > 0) {
        features.add(feature.marked(tally.gaps >= shaping.leastGapsMarked()));
      }
      if (feature.idLike() && feature.width() > 0) {
        notes.accept(
            "the column "
                + profile.quoted(at)
                + " looks like an id, yet is used as a feature; --ignore leaves it out");
      } else if (!feature.idLike()) {
        for (Check check : CHECKS) {
          check.run(profile, at, labels, notes);
        }
      }
      if (tally.gaps > 0) {
        gaps.add((header.named() ? name : "column " + name) + ": " + tally.gaps);
        filled += tally.gaps;
      }
    }
    if (filled > 0) {
      notes.accept(
          "filled "
              + filled
              + " missing values with their column's mean over all nodes ("
              + Words.list(gaps)
              + ")"
              + (features.stream().anyMatch(Preparation.Feature::marksGaps)
                  ? "; that a value is missing is a feature too (--gaps)"
                  : ""));
    }
    Preparation preparation =
        Preparation.of(header, labels, weight, features, profile.vectorWidth, options);
    if (preparation.width() == 0 || preparation.width() > Limits.FEATURES) {
      throw new BadInputException(
          "the data has " + preparation.width() + " features; it needs 1 to " + Limits.FEATURES);
    }
    return preparation;
  }

  private boolean isLeftOut(int column, ColumnTally tally) {
    String why =
        tally.present() == 0
            ? " is empty, and is left out"
            : isDates(tally)
                ? " holds dates or times, and is left out; to use it, export a number such as an"
                    + " age or a duration"
                : tally.others > 0 && tally.words.spellings().isEmpty()
                    ? " has no value that is common enough for a site to name, and is left out"
                    : "";
    if (!why.isEmpty()) {
      notes.accept("the column " + profile.quoted(column) + why);
    }
    return !why.isEmpty();
  }

  /**
   * Without a telling name, only a run of numbers with few holes is an id: incomes are all
   * different too.
   */
  static boolean isId(String name, ColumnTally tally) {
    boolean named = isNamedAsId(name);
    if (tally.others > 0) {
      return (tally.words.isPastLimit()
              || tally.words.sorted(Cells::codeKey).size() > 0.9 * tally.others)
          && (tally.others >= LEAST_ROWS_TO_JUDGE || named);
    }
    return named
        ? !tally.repeats || Cells.key(name).equals("id")
        : !tally.repeats
            && tally.numbers >= LEAST_ROWS_TO_JUDGE
            && tally.deviation() <= 0.4 * tally.numbers;
  }

  static boolean isNamedAsId(String name) {
    return ID_NAME.matcher(name).matches() || Repeats.namesPeople(name);
  }

  private Preparation.Feature numeric(int column, ColumnTally tally) {
    String name = profile.columns.get(column);
    if (!Double.isFinite(tally.squares())) {
      throw new BadInputException(
          "the column "
              + profile.quoted(column)
              + " holds numbers so large that their squares overflow");
    }
    boolean idLike = isId(name, tally);
    double[] limits = profile.limits(column);
    boolean caps = shaping.caps() && limits.length > 0;
    double mean =
        caps && (tally.least < limits[0] || tally.most > limits[1])
            ? profile.bulk(column).mean(limits)
            : tally.mean();
    return new Preparation.Feature(name, List.of(), new double[] {mean}, idLike)
        .within(caps ? limits : new double[0], limits);
  }

  private Preparation.Feature categorical(int column, ColumnTally tally, Labels labels) {
    String name = profile.columns.get(column);
    List<Values.Value> values =
        values(profile, column, "; if it is an id or free text, name it in --ignore")
            .sorted(Cells::codeKey);
    boolean idLike = isId(name, tally);
    for (List<String> alike : Values.lookalikes(values)) {
      notes.accept(
          "the column "
              + profile.quoted(column)
              + " has values that look alike, yet count as different categories: "
              + Words.list(alike)
              + "; if they mean the same, spell them alike");
    }
    List<Values.Value> kept =
        shaping.dropsRareLevelsOf(name) && labels.classes().isEmpty()
            ? RareLevels.kept(values, profile, column, labels)
            : values;
    if (kept.size() < values.size()) {
      notes.accept(
          "the column "
              + profile.quoted(column)
              + " has "
              + (values.size() - kept.size())
              + " rare categories that say no more of the label than chance would; they get no"
              + " feature");
      // The few that stand out are no id.
      return new Preparation.Feature(
          name,
          kept.stream().map(Values.Value::word).toList(),
          new double[kept.size()],
          idLike && kept.isEmpty());
    }
    List<Values.Value> levels = new ArrayList<>(values);
    if (shaping.references()) {
      levels.add(
          0,
          levels.remove(
              values.indexOf(
                  Collections.max(values, Comparator.comparingLong(Values.Value::count)))));
    }
    double rows = values.stream().mapToDouble(Values.Value::count).sum();
    // Two features for two values would be collinear, and share their coefficient arbitrarily.
    int implied = values.size() == 2 || (shaping.references() && values.size() > 1) ? 1 : 0;
    return new Preparation.Feature(
        name,
        levels.stream().map(Values.Value::word).toList(),
        levels.stream().skip(implied).mapToDouble(level -> level.count() / rows).toArray(),
        idLike);
  }
}
