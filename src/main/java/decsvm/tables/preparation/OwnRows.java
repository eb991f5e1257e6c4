package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.tables.readers.Cells;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** What a site checks in its own rows, which no other site can see. */
public final class OwnRows {

  private OwnRows() {}

  /** Before any other site is heard. Its rows may all be of one class. */
  public static void checkAlone(Survey survey, int leastCount, Consumer<String> notes) {
    Profile own = survey.profile();
    Values found = Planner.values(own, own.column(Profile.Use.LABEL), "");
    List<String> words = found.sorted(Labels::key).stream().map(Values.Value::word).toList();
    // Another site may hold a positive label that this one lacks.
    Set<String> stated = Labels.keysOf(survey.roles().positives());
    List<String> positives =
        words.stream().filter(word -> stated.contains(Labels.key(word))).toList();
    String column = own.columns.get(own.column(Profile.Use.LABEL));
    if (positives.isEmpty() && !survey.roles().positives().isEmpty()) {
      notes.accept(
          "no row here has a label that --positive names; this site has " + Words.list(words));
    }
    boolean oneClass =
        words.size() == 1
            || positives.size() == words.size()
            || (positives.isEmpty() && !survey.roles().positives().isEmpty());
    check(
        survey,
        oneClass
            ? new Labels(column, words, List.of(), false)
            : survey.roles().multiclass()
                ? Labels.ofEach(column, found)
                : Labels.of(column, found, positives),
        leastCount,
        notes);
  }

  static void check(Survey survey, Labels labels, int leastCount, Consumer<String> notes) {
    Profile own = survey.profile();
    String units = own.column(Profile.Use.GROUP) < 0 ? " rows" : " people";
    Map<String, Double> classes = labels.numbers(Labels::key);
    List<Values.Value> here =
        survey.holders().words[own.column(Profile.Use.LABEL)].sorted(Labels::key);
    List<String> unnamed =
        here.stream()
            .filter(value -> !classes.containsKey(value.key()))
            .map(value -> Cells.quote(value.word()))
            .toList();
    here.stream()
        .filter(value -> !classes.containsKey(value.key()))
        .forEach(value -> labels.requireLikeTheOthers(value.word()));
    if (!unnamed.isEmpty() && !labels.restIsNegative()) {
      throw new BadInputException(
          Words.format(
              "the label %s has under %d%s at every site; correct it, merge it with another in"
                  + " --mapping, or name the positive labels with --positive",
              Words.list(unnamed), leastCount, units));
    }
    if (here.stream().map(value -> classes.getOrDefault(value.key(), 0.0)).distinct().count()
        == 1) {
      notes.accept(
          "every row here is of one class, so whoever knows that a person is at this site knows"
              + " their label");
    }
    for (int at = 0; at < own.uses.length; at++) {
      if (!own.uses[at].feeds()) {
        continue;
      }
      new Leak().run(own, at, labels, notes);
      new FarValues().run(own, at, labels, notes);
      SharedColumn.requireSummable(own.columns.get(at), own.total(at));
      List<String> rare =
          survey.holders().words[at].sorted(Cells::codeKey).stream()
              .filter(value -> value.count() < leastCount)
              .map(value -> Cells.quote(value.word()))
              .toList();
      if (!rare.isEmpty()) {
        notes.accept(
            "the column "
                + own.quoted(at)
                + " has categories with fewer than "
                + leastCount
                + units
                + " here ("
                + Words.list(rare)
                + "); this site does not name them, and unless another does they count as missing"
                + " values");
      }
    }
  }
}
