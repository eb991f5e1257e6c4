package decsvm.study;

import decsvm.BadInputException;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.NumberStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns UCI's raw Communities and Crime file into the table of the paper's application. */
final class CrimeTable {
  public static final String URL =
      "https://archive.ics.uci.edu/ml/machine-learning-databases/communities/communities.data";

  private static final int IDENTIFIERS = 5;
  private static final double HIGH_CRIME = 0.15;

  /** The Census divisions, by the FIPS codes of their states. */
  private static final Map<String, List<Integer>> DIVISIONS =
      Map.of(
          "new_england", List.of(9, 23, 25, 33, 44, 50),
          "middle_atlantic", List.of(34, 36, 42),
          "east_north_central", List.of(17, 18, 26, 39, 55),
          "west_north_central", List.of(19, 20, 27, 29, 31, 38, 46),
          "south_atlantic", List.of(10, 11, 12, 13, 24, 37, 45, 51, 54),
          "east_south_central", List.of(1, 21, 28, 47),
          "west_south_central", List.of(5, 22, 40, 48),
          "mountain", List.of(4, 8, 16, 30, 32, 35, 49, 56),
          "pacific", List.of(2, 6, 15, 41, 53));

  private static final int RAW_COLUMNS = 128;

  private CrimeTable() {}

  /**
   * Drops the identifiers and the columns that are mostly missing, then the rows with a gap.
   *
   * @param names the columns' names from communities.names, or empty to number them
   * @return the header and the rows
   */
  public static List<List<String>> of(String raw, List<String> names, String shownAs) {
    List<String[]> rows =
        raw.lines()
            .filter(line -> !line.isBlank())
            .map(line -> line.strip().split(",", -1))
            .toList();
    for (int at = 0; at < Math.max(1, rows.size()); at++) {
      if (rows.isEmpty()
          || rows.get(at).length != RAW_COLUMNS
          || !NumberStyle.looksNumeric(rows.get(at)[RAW_COLUMNS - 1])) {
        throw new BadInputException(
            shownAs
                + ", row "
                + (at + 1)
                + ": expected the "
                + RAW_COLUMNS
                + " columns of UCI's communities.data");
      }
    }
    int[] kept =
        IntStream.range(IDENTIFIERS, RAW_COLUMNS - 1)
            .filter(
                column ->
                    2 * rows.stream().filter(row -> Gaps.USUAL.has(row[column])).count()
                        < rows.size())
            .toArray();
    List<List<String>> table = new ArrayList<>();
    table.add(
        line(
            "division",
            "high_crime",
            Arrays.stream(kept)
                .mapToObj(
                    column ->
                        names.size() == RAW_COLUMNS
                            ? names.get(column)
                            : "column" + (column + 1))));
    for (String[] row : rows) {
      if (Arrays.stream(kept).noneMatch(column -> Gaps.USUAL.has(row[column]))) {
        table.add(
            line(
                division(row[0], shownAs),
                Double.parseDouble(row[RAW_COLUMNS - 1]) > HIGH_CRIME ? "1" : "0",
                Arrays.stream(kept).mapToObj(column -> row[column])));
      }
    }
    return table;
  }

  /** The attribute names in the text of communities.names. */
  public static List<String> names(String description) {
    return description
        .lines()
        .filter(line -> line.startsWith("@attribute "))
        .map(line -> line.split("\\s+", -1)[1])
        .toList();
  }

  private static List<String> line(String division, String label, Stream<String> features) {
    return Stream.concat(Stream.of(division, label), features).toList();
  }

  private static String division(String state, String shownAs) {
    return DIVISIONS.entrySet().stream()
        .filter(
            division ->
                division.getValue().stream().anyMatch(code -> code.toString().equals(state)))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    shownAs + " has the unknown state code " + Cells.quote(state)));
  }
}
