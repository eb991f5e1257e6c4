package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.tables.readers.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The user's signs, restated for features that are measured against their columns' reference
 * levels.
 */
public record Signs(List<String> increasing, List<String> decreasing) {
  /**
   * The same signs, stated against the reference levels.
   *
   * @param declared whether a dictionary gave the categories their order
   */
  public Signs against(Preparation preparation, boolean declared) {
    Signs restated = new Signs(new ArrayList<>(), new ArrayList<>());
    increasing.forEach(
        name -> restate(name, preparation, declared, restated.increasing, restated.decreasing));
    decreasing.forEach(
        name -> restate(name, preparation, declared, restated.decreasing, restated.increasing));
    return restated;
  }

  private static void restate(
      String name,
      Preparation preparation,
      boolean declared,
      List<String> same,
      List<String> opposite) {
    for (int place = 0; place < preparation.features().size(); place++) {
      Preparation.Feature column = preparation.features().get(place);
      List<String> levels = column.categories();
      boolean whole = Cells.key(name).equals(Cells.key(column.column()));
      int level =
          levels.stream()
              .map(each -> Cells.key(column.column() + "=" + each))
              .toList()
              .indexOf(Cells.key(name));
      if (whole || level >= 0) {
        requireNoProduct(name, preparation, place);
      }
      // Of two categories, the column rises towards the later in sorted order, whichever is the
      // commoner.
      boolean reversed =
          whole && !declared && levels.size() == 2 && !levels.get(0).equals(firstOf(levels));
      if (column.implied() > 0 && (level == 0 || reversed)) {
        opposite.add(column.column());
        return;
      }
    }
    same.add(name);
  }

  private static String firstOf(List<String> levels) {
    Values values = new Values();
    levels.forEach(values::add);
    return values.sorted(Cells::codeKey).get(0).word();
  }

  /**
   * The column's effect then changes with the other's value, and no sign of one coefficient bounds
   * it.
   */
  private static void requireNoProduct(String name, Preparation preparation, int place) {
    if (preparation.products().stream()
        .flatMapToInt(Arrays::stream)
        .anyMatch(
            feature ->
                feature >= preparation.firstOf(place)
                    && feature < preparation.firstOf(place + 1))) {
      throw new BadInputException(
          Cells.quote(name)
              + " is in --interact, so --increasing or --decreasing could not hold for its whole"
              + " effect; leave out one of the two");
    }
  }
}
