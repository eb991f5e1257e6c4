package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Header;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What each column is read as, by the roles that the user gave and what the files say. */
final class ColumnUses {
  private ColumnUses() {}

  static Profile.Use[] of(Header header, Roles roles, Consumer<String> notes) {
    Profile.Use[] uses = new Profile.Use[header.columns().size()];
    Arrays.setAll(
        uses,
        at -> {
          Header.Hint hint = header.hints().get(header.columns().get(at));
          return hint == Header.Hint.WEIGHTS && roles.weight() == null
              ? Profile.Use.WEIGHT
              : header.hasVectors()
                      || (hint != null && hint != Header.Hint.CODES && hint != Header.Hint.FIELD)
                  ? Profile.Use.IGNORED
                  : hint == Header.Hint.CODES ? Profile.Use.CATEGORY : Profile.Use.FEATURE;
        });
    roles
        .categorical()
        .forEach(name -> uses[header.require(name, "--categorical")] = Profile.Use.CATEGORY);
    Dictionary dictionary = roles.dictionary();
    if (dictionary != null) {
      int[] places = dictionary.places(header);
      Arrays.setAll(uses, at -> uses[at].feeds() ? Profile.Use.IGNORED : uses[at]);
      for (int at = 0; at < places.length; at++) {
        boolean number = dictionary.columns().get(at).categories().isEmpty();
        String name = dictionary.columns().get(at).column();
        if (number
            && roles.categorical().stream().map(Cells::key).anyMatch(Cells.key(name)::equals)) {
          throw new BadInputException(
              "--categorical names "
                  + Cells.quote(name)
                  + ", but the dictionary gives it a range; list its values there");
        }
        uses[places[at]] = number ? Profile.Use.FEATURE : Profile.Use.CATEGORY;
      }
    }
    Set<Integer> predictors =
        roles.predictors().stream()
            .map(name -> header.require(name, "--columns"))
            .collect(Collectors.toSet());
    Arrays.setAll(
        uses,
        at ->
            uses[at].feeds() && !predictors.isEmpty() && !predictors.contains(at)
                ? Profile.Use.IGNORED
                : uses[at]);
    roles.ignored().forEach(name -> uses[header.require(name, "--ignore")] = Profile.Use.IGNORED);
    Optional.ofNullable(roles.weight())
        .ifPresent(name -> uses[header.require(name, "--weight")] = Profile.Use.WEIGHT);
    Optional.ofNullable(roles.node())
        .ifPresent(name -> uses[header.require(name, "--node")] = Profile.Use.SITE);
    // A site's rows may well be a group, and then the column keeps the first of its two roles.
    Optional.ofNullable(roles.group())
        .map(name -> header.require(name, "--group"))
        .filter(at -> uses[at] != Profile.Use.SITE)
        .ifPresent(at -> uses[at] = Profile.Use.GROUP);
    int label = header.require(roles.label(), "--label");
    if (uses[label] == Profile.Use.SITE
        || uses[label] == Profile.Use.WEIGHT
        || uses[label] == Profile.Use.GROUP) {
      throw new BadInputException("the label column cannot also be --node, --group or --weight");
    }
    uses[label] = Profile.Use.LABEL;
    List<String> barred =
        predictors.stream()
            .sorted()
            .filter(at -> !uses[at].feeds())
            .map(at -> Cells.quote(header.columns().get(at)))
            .toList();
    if (!barred.isEmpty()) {
      throw new BadInputException(
          "--columns names "
              + Words.list(barred)
              + ", which has another role, holds dates, or is not in the dictionary");
    }
    for (int at = 0; at < uses.length; at++) {
      if (uses[at] == Profile.Use.IGNORED
          && header.hints().get(header.columns().get(at)) == Header.Hint.ROW_NAMES) {
        notes.accept("column " + (at + 1) + " holds row names, and is left out");
      } else if (uses[at] == Profile.Use.IGNORED
          && header.hints().get(header.columns().get(at)) == Header.Hint.DATES) {
        notes.accept(
            "the column "
                + Cells.quote(header.columns().get(at))
                + " holds dates or times, and is left out");
      }
    }
    return uses;
  }
}
