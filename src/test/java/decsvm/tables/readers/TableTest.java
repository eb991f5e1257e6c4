package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.Limits;
import decsvm.tables.preparation.Roles;
import decsvm.testing.Cli;
import decsvm.testing.Import;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir Path folder;

  private Path file(String name, String... lines) throws IOException {
    return Files.write(folder.resolve(name), List.of(lines));
  }

  private Import read(String... lines) throws IOException {
    return Import.of("y", file("t.csv", lines));
  }

  @Test
  void gapsGetTheMeanOverAllFilesAndAreCountedAloud() throws IOException {
    file("north.csv", "a,kind,y", "1,p,no", "?,p,yes", ",q,no");
    file("south.csv", "Y;KIND;A", "yes;NA;5", "no;p;NA");
    file("notes.md", "about");
    Import reading = Import.of("y", folder);
    assertThat(reading.names()).containsExactly("a", "kind=q");
    assertThat(reading.numbers())
        .isDeepEqualTo(new double[][] {{0, 1, 0}, {1, 3, 0}, {0, 3, 1}, {1, 5, 0.25}, {0, 3, 0}});
    assertThat(reading.rows())
        .extracting(row -> row.site())
        .containsExactly("north", "north", "north", "south", "south");
    assertThat(String.join("\n", reading.notes()))
        .contains("filled 4 missing values", "a: 3, kind: 1", "skipped", "notes.md");
  }

  @Test
  void anUnseenCategoryIsFilledLikeAGap() throws IOException {
    Import other =
        read("two,three,y", "p,a,no", "p,b,yes", "p,c,no", "q,c,yes")
            .applyTo(file("new.csv", "two,three", "r,d"), false);
    assertThat(other.numbers()[0]).containsExactly(0, 0.25, 0.25, 0.25, 0.5);
    assertThat(other.told()).contains("2 cells hold a category");
  }

  @Test
  void severalPositiveValuesStandAgainstTheRest() throws IOException {
    Path file = file("t.csv", "a,y", "1,0", "2,1", "2,2", "4,3");
    Import.assertRefused(() -> Import.of("y", file), "more than two classes", "--positive");
    Import reading =
        Import.of(
            ReadOptions.DETECT,
            new Roles("y", List.of("1,2.0"), null, null, List.of(), List.of()),
            file);
    assertThat(reading.numbers()).isDeepEqualTo(new double[][] {{0, 1}, {1, 2}, {1, 2}, {0, 4}});
    assertThat(reading.preparation().labels().word(false)).isEqualTo("not 1 or 2");
    Import.assertRefused(
        () ->
            Import.of(
                ReadOptions.DETECT,
                new Roles("y", List.of("7"), null, null, List.of(), List.of()),
                file),
        "'7' never occurs");
  }

  @Test
  void anIdLikeColumnIsLeftOut() throws IOException {
    assertThat(read("patient_id,a,y", "7,1,0", "8,1,1", "9,2,0").notes())
        .singleElement()
        .asString()
        .contains("'patient_id' is left out", "--columns");
  }

  @ParameterizedTest
  @ValueSource(strings = {"12x", "Infinity", "1e999", "1d"})
  void oneBadCellIsAnErrorWithItsPlace(String cell) {
    Import.assertRefused(
        () -> read("a,b,y", "1,2,0", "", "3," + cell + ",1", "5,6,0"),
        "t.csv, line 4, column 'b'",
        "'" + cell + "'");
  }

  @Test
  void numbersAsSpreadsheetsShowThem() throws IOException {
    assertThat(read("a;y", "1.234,5;0", "12%;1", "(3);0", "2,5 €;1", "−1,5E2;1").numbers())
        .isDeepEqualTo(new double[][] {{0, 1234.5}, {1, 0.12}, {0, -3}, {1, 2.5}, {1, -150}});
    assertThat(NumberStyle.COMMA.parse("1.234,50-")).isEqualTo(-1234.5);
    assertThat(NumberStyle.POINT.parse("3-")).isNaN();
  }

  @Test
  void ambiguityNamesTheFlagThatSettlesIt() throws IOException {
    Path marks = file("marks.csv", "a;y", "1,234;0", "2,500;1");
    Import.assertRefused(() -> Import.of("y", marks), "line 2", "--decimal");
    assertThat(
            Import.of(
                    new ReadOptions(null, null, null, ',', null, false, Gaps.USUAL),
                    Roles.label("y"),
                    marks)
                .numbers()[1])
        .containsExactly(1, 2.5);
    Path years = file("years.csv", "2020,2021,z", "1,2,0", "3,4,1");
    Import.assertRefused(() -> Import.of("3", years), "--header or --no-header");
    assertThat(
            Import.of(
                    new ReadOptions(null, null, null, null, true, false, Gaps.USUAL),
                    Roles.label("3"),
                    years)
                .names())
        .containsExactly("2020", "2021");
  }

  @Test
  void aFirstRowFullOfGapsIsNotTakenForATitle() throws IOException {
    assertThat(
            Import.of(
                    "5",
                    file("t.csv", "north,,,,1", "south,1,2,3,0", "north,2,2,4,1", "south,1,5,3,0"))
                .rows())
        .hasSize(4);
  }

  @Test
  void brokenTablesAreRefused() throws IOException {
    Import.assertRefused(() -> read("a,b,y", "1,2,0", "3,1", "4,4,1"), "line 3 has 2 cells");
    Import.assertRefused(() -> read("a,b,y", "1,2,0", "3,1,1,9", "4,4,1"), "line 3 has 4 cells");
    Import.assertRefused(
        () -> read("a,b,y", "1,2,0", "3,\"4,1", "4,4,1"), "line 3", "never closed");
    Import.assertRefused(() -> read("a,a,y", "1,2,0"), "two columns named");
    Import.assertRefused(() -> read("a,y", "1,", "2,"), "no rows with a label");
    Import.assertRefused(() -> read("a,y"), "no rows");
    Import.assertRefused(() -> read(), "no rows");
    Import.assertRefused(() -> read("a,z", "1,0"), "no column 'y'", "a, z");
    Import.assertRefused(
        () -> Import.of("y", file("one.csv", "a,y", "1,0"), file("two.csv", "b,y", "1,1")),
        "two.csv lacks a");
    Import.assertRefused(
        () -> Import.of("y", Files.write(folder.resolve("book.xlsx"), new byte[] {'P', 'K', 3, 4})),
        "save it as CSV");
  }

  @Test
  void limitsAreStated() throws IOException {
    Path names =
        Files.write(
            folder.resolve("names.csv"),
            Stream.concat(
                    Stream.of("name,label"),
                    IntStream.rangeClosed(0, Limits.CATEGORIES)
                        .mapToObj(row -> "n" + row + "," + row % 2))
                .toList());
    Cli.run("train --data % --categorical name", names)
        .isRefusedWith("limit of 10000 distinct", "--ignore");
    Import.assertRefused(() -> read("a,y", "1".repeat(Limits.LINE_BYTES + 5)), "line 2", "32 MiB");
    Import.assertRefused(
        () -> read("a,".repeat(Limits.TABLE_COLUMNS) + "y"), "limit of 100000 columns");
  }

  @Test
  void aLargeFileIsReadInPiecesThatKeepOrderAndLineNumbers() throws IOException {
    List<String> lines = new ArrayList<>(List.of("title", "a,note,y"));
    IntStream.range(0, 500).forEach(row -> lines.add(row + ".5,é," + row % 2));
    Path whole = Files.writeString(folder.resolve("whole.csv"), String.join("\r\n", lines));
    lines.set(400, "398.5,\"two\nlines\",0");
    Path quoted = Files.write(folder.resolve("quoted.csv"), lines);
    lines.set(400, "oops,é,0");
    Path broken = Files.write(folder.resolve("broken.csv"), lines);
    TestSpark.with(
        Map.of("spark.sql.files.maxPartitionBytes", 301),
        () -> {
          for (Path file : List.of(whole, quoted)) {
            Import reading = Import.of("y", file);
            assertThat(Arrays.stream(reading.numbers()).mapToDouble(row -> row[1]).toArray())
                .containsExactly(IntStream.range(0, 500).mapToDouble(row -> row + 0.5).toArray());
            assertThat(reading.partitions() > 10).isEqualTo(file.equals(whole));
          }
          Import.assertRefused(() -> Import.of("y", broken), "line 401, column 'a'");
          return null;
        });
  }

  @Test
  void parquetColumnsReadLikeATable() {
    TestSpark.session()
        .sql(
            "SELECT * FROM VALUES (1.5D, 'p', true), (NULL, 'q', false), (2.5D, 'p', false)"
                + " t(`a.b`, kind, y)")
        .coalesce(1)
        .write()
        .parquet(folder + "/t");
    assertThat(Import.of("y", folder.resolve("t")).numbers())
        .isDeepEqualTo(new double[][] {{1, 1.5, 0}, {0, 2, 1}, {0, 2.5, 0}});
  }
}
