package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.Limits;
import decsvm.core.rows.Arrival;
import decsvm.store.Storage;
import decsvm.tables.preparation.Roles;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Gzip;
import decsvm.testing.Import;
import decsvm.testing.StreamingStore;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tables as other programs write them. */
class ExportsTest {
  private static final Clinic CLINIC = Clinic.of(60, 1);
  @TempDir Path folder;

  enum Form {
    CSV,
    SEMICOLONS,
    R_ROW_NAMES,
    PANDAS_INDEX,
    NUMPY,
    COMMENTS,
    TWO_HEADERS,
    UNITS_AND_TOTAL,
    ARFF,
    PARQUET,
    XLSX;

    Path write(Clinic table, Path file) throws IOException {
      BiFunction<Integer, List<String>, String> commas = (row, cells) -> String.join(",", cells);
      return switch (this) {
        case CSV -> table.csv(file);
        case SEMICOLONS ->
            table.text(
                file,
                "Age;Weight;Sex;Outcome\n",
                (row, cells) -> String.join(";", cells).replace('.', ','),
                "");
        case R_ROW_NAMES ->
            table.text(
                file,
                "\"age\" \"weight\" \"sex\" \"outcome\"\n",
                (row, cells) -> "\"" + row + "\" " + String.join(" ", cells),
                "");
        case PANDAS_INDEX ->
            table.text(
                file,
                ",age,weight,sex,outcome\n",
                (row, cells) -> row + "," + String.join(",", cells),
                "");
        case NUMPY ->
            table.text(
                file,
                "# made today\n# age weight sex outcome\n",
                (row, cells) -> String.join(" ", cells),
                "");
        case COMMENTS ->
            table.text(file, "# one, two, three, four\nage,weight,sex,outcome\n", commas, "");
        case TWO_HEADERS -> table.text(file, "X1,X2,X3,Y\nage,weight,sex,outcome\n", commas, "");
        case UNITS_AND_TOTAL ->
            table.text(file, "age,weight,sex,outcome\nyears,kg,,\n", commas, "Total,4500,,31\n");
        case ARFF -> table.arff(file);
        case PARQUET -> table.parquet(file, false);
        case XLSX -> table.xlsx(file, 0);
      };
    }
  }

  /** Each row by its features' names, since files may order their columns differently. */
  private static List<String> content(Import read) {
    return Arrays.stream(read.numbers())
        .map(
            row ->
                row[0]
                    + IntStream.range(1, row.length)
                        .mapToObj(at -> Cells.key(read.names().get(at - 1)) + row[at])
                        .sorted()
                        .toList()
                        .toString())
        .toList();
  }

  private void assertAsClean(Import read) throws IOException {
    assertThat(content(read))
        .isEqualTo(content(Import.of("outcome", CLINIC.csv(folder.resolve("clean.csv")))));
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void readsAsClean(Form form) throws IOException {
    assertAsClean(Import.of("outcome", form.write(CLINIC, folder.resolve("export[1]"))));
  }

  @net.jqwik.api.Tag("slow")
  @Property(tries = 12, seed = "7")
  void oneTableInAnyFormsAtAnySitesGivesOneModel(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Clinic table = Clinic.of(120, seed);
    Path root = Files.createTempDirectory("sites");
    try {
      for (int from = 0, to; from < 120; from = to) {
        to = Math.min(120, from + 20 + 10 * random.nextInt(4));
        Form.values()[random.nextInt(Form.values().length)].write(
            table.part(from, to), root.resolve("sites/" + (100 + from)));
      }
      String train = "train --json --label outcome --reg-param 0.02 --data %";
      JsonNode split = Cli.run(train, root.resolve("sites")).json();
      assertThat(split.get("rows").asInt()).isEqualTo(120);
      assertThat(split.get("objective").asDouble())
          .isCloseTo(
              Cli.run(train, table.csv(root.resolve("clean.csv")))
                  .json()
                  .get("objective")
                  .asDouble(),
              withinPercentage(0.01));
    } finally {
      FileUtils.deleteDirectory(root.toFile());
    }
  }

  @Test
  void whatIsLeftOutIsSaid() throws IOException {
    assertThat(Import.of("outcome", Form.UNITS_AND_TOTAL.write(CLINIC, folder.resolve("a"))).told())
        .contains("line 2 holds units", "line 63 is a row of totals");
    assertThat(
            Import.of(
                    "outcome",
                    CLINIC
                        .with(3, (row, cell) -> row % 10 == 0 ? "" : cell)
                        .csv(folder.resolve("b")))
                .told())
        .contains("left out 6 rows");
    assertThat(Import.of("outcome", CLINIC.parquet(folder.resolve("c"), true)).told())
        .contains("'seen' holds dates");
  }

  @Test
  void aNumberedHeaderIsNoRow() throws IOException {
    assertThat(
            Import.of(
                    "3",
                    CLINIC.text(
                        folder.resolve("a"),
                        "0,1,2,3\n",
                        (row, cells) -> String.join(",", cells),
                        ""))
                .numbers())
        .isDeepEqualTo(Import.of("outcome", CLINIC.csv(folder.resolve("b"))).numbers());
  }

  @Test
  void parquetFilesAreSitesInSubfoldersToo() throws IOException {
    CLINIC.part(0, 30).parquet(folder.resolve("sites/late/west.parquet"), false);
    CLINIC.part(30, 60).parquet(folder.resolve("sites/north.parquet"), true);
    Import.assertRefused(
        () -> Import.of("outcome", folder.resolve("sites")), "west.parquet lacks seen");
    Import read =
        Import.of(
            ReadOptions.DETECT,
            new Roles("outcome", List.of(), null, null, List.of("seen"), List.of()),
            folder.resolve("sites"));
    assertAsClean(read);
    assertThat(read.rows().stream().map(Arrival::site).distinct()).containsExactly("west", "north");
  }

  @Test
  void keyValueFoldersGiveAColumn() throws IOException {
    CLINIC.part(0, 30).csv(folder.resolve("sites/site=a%2Fb/part-0.csv"));
    CLINIC.part(30, 60).csv(folder.resolve("sites/site=c/part-0.csv"));
    Import read =
        Import.of(
            ReadOptions.DETECT,
            new Roles("outcome", List.of(), "site", null, List.of(), List.of()),
            folder.resolve("sites"));
    assertAsClean(read);
    assertThat(read.rows().stream().map(Arrival::site).distinct()).containsExactly("a/b", "c");
  }

  @ParameterizedTest
  @CsvSource({".,", "nan,", "NaN,", "-999.0,-999", "unknown,UNKNOWN"})
  void gapMarkers(String marker, String stated) throws IOException {
    ReadOptions options =
        new ReadOptions(
            null,
            null,
            null,
            null,
            null,
            false,
            stated == null ? Gaps.USUAL : Gaps.of(List.of(stated)));
    assertThat(
            Import.of(
                    options,
                    Roles.label("outcome"),
                    CLINIC
                        .with(1, (row, cell) -> row % 7 == 0 ? marker : cell)
                        .csv(folder.resolve("a")))
                .numbers())
        .isDeepEqualTo(
            Import.of(
                    "outcome",
                    CLINIC
                        .with(1, (row, cell) -> row % 7 == 0 ? "" : cell)
                        .csv(folder.resolve("b")))
                .numbers());
  }

  @Test
  void naMayBeARegion() throws IOException {
    assertThat(
            Import.of(
                    new ReadOptions(null, null, null, null, null, false, Gaps.of(List.of(""))),
                    Roles.label("outcome"),
                    CLINIC
                        .with(2, (row, cell) -> cell.equals("F") ? "EU" : "NA")
                        .csv(folder.resolve("a")))
                .names())
        .contains("sex=NA");
  }

  @Test
  void formatsThatAreNotReadAreNamed() throws IOException {
    Map<String, byte[]> files =
        Map.of(
            "write.csv",
            Gzip.members("X\n\0\0\0\3\0\4", 1),
            "of R's",
            "RDX3\nX\n".getBytes(StandardCharsets.UTF_8),
            ".xls",
            new byte[] {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0, 0});
    files.forEach(
        (advice, bytes) ->
            Import.assertRefused(
                () -> Import.of("y", Files.write(folder.resolve("a"), bytes)), advice, "save"));
  }

  @Test
  void aWorkbookThatUnpacksPastTheLimitIsRefused() {
    Import.assertRefused(
        () -> Import.of("outcome", CLINIC.xlsx(folder.resolve("a"), (int) Limits.HELD_BYTES)),
        "past the limit for a workbook");
  }

  @Tag("slow")
  @Test
  @org.junit.jupiter.api.Timeout(120)
  void damagedFilesEndInAResultOrInStatus2() throws IOException {
    Random random = new Random(8);
    int[] endings = new int[3];
    byte[] awkward = "\"',;\t \n\r#{}%@:.-e0\0".getBytes(StandardCharsets.UTF_8);
    for (int trial = 0; trial < 150; trial++) {
      Form form = Form.values()[trial % Form.values().length];
      Path file =
          trial % 15 == 14
              ? Files.writeString(
                  folder.resolve("f" + trial), "1 1:2 3:4\n0 2:1\n1 1:3\n0 2:5 3:1\n")
              : form.write(CLINIC.part(0, 8), folder.resolve("f" + trial));
      byte[] bytes = Files.readAllBytes(file);
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean()
                ? awkward[random.nextInt(awkward.length)]
                : (byte) random.nextInt();
      }
      Files.deleteIfExists(folder.resolve(".f" + trial + ".crc"));
      Files.write(
          file,
          random.nextInt(5) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      Cli run =
          Cli.run(
              "train --data % --label % --reg-param 1 --max-iter 0",
              file, trial % 15 == 14 ? "label" : "outcome");
      assertThat(run.status()).as("trial %d: %s", trial, run.err()).isIn(0, 2);
      endings[run.status()]++;
    }
    assertThat(Math.min(endings[0], endings[2])).isGreaterThan(10);
  }

  @Test
  void aPieceIsReachedBySeeking() throws IOException {
    Path file = Clinic.of(20_000, 2).csv(folder.resolve("large.csv"));
    TextFile text =
        new TextFile(
            new DataFile(file.toString(), "", Files.size(file), Map.of()),
            TextFile.Compression.NONE,
            "UTF-8",
            0);
    Storage storage = new Storage(StreamingStore.inPlaceOfTheDisk());
    StreamingStore.BYTES_READ.set(0);
    try (TextFile.Lines lines = text.new Lines(storage, text.length() - 100, text.length(), 1)) {
      assertThat(lines.hasNext()).isTrue();
    }
    assertThat(StreamingStore.BYTES_READ.get()).isBetween(1L, 100L);
  }
}
