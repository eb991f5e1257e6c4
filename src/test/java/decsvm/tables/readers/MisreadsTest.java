package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Gzip;
import decsvm.testing.Import;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that were read wrongly, or refused for nothing. */
class MisreadsTest {
  private static final Clinic ROWS = Clinic.of(60, 1);

  @TempDir Path folder;

  private Import read(Path file) {
    return Import.of("outcome", file);
  }

  private Import assertAsClean(Path file) throws IOException {
    Import read = read(file);
    assertThat(read.numbers()).isDeepEqualTo(read(ROWS.csv(folder.resolve("clean.csv"))).numbers());
    return read;
  }

  @Test
  void everyMemberOfAGzipFileIsReadAndACutOneIsAnError() throws IOException {
    byte[] members = Gzip.members(Files.readString(ROWS.csv(folder.resolve("plain.csv"))), 3);
    assertAsClean(Files.write(folder.resolve("a.gz"), members));

    // Within the header of the last member, which the JDK's reader takes for the end.
    int last = new String(members, StandardCharsets.ISO_8859_1).lastIndexOf("\u001f\u008b");
    for (int length : new int[] {last + 4, members.length - 3}) {
      Path cut = Files.write(folder.resolve("cut.gz"), Arrays.copyOf(members, length));
      Import.assertRefused(() -> read(cut), "cut.gz");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json,Delta",
    ".hoodie/hoodie.properties,Hudi",
    "metadata/v1.metadata.json,Iceberg"
  })
  void aTableWithALogIsRefused(String log, String name) throws IOException {
    ROWS.parquet(folder.resolve("t/year=1/part-0.parquet"), false);
    FileUtils.writeStringToFile(folder.resolve("t/" + log).toFile(), "{}", StandardCharsets.UTF_8);

    Import.assertRefused(() -> read(folder.resolve("t")), name, "spark.read");
    Import.assertRefused(() -> read(folder.resolve("t/year=1")), name);
  }

  @Test
  void limitsAreNumbersAndErrorsAreGaps() throws IOException {
    assertThat(
            assertAsClean(
                    ROWS.with(0, (row, age) -> row % 9 == 1 ? "> " + age : age)
                        .with(1, (row, weight) -> row == 4 ? "<=" + weight : weight)
                        .csv(folder.resolve("t.csv")))
                .told())
        .contains("limits", "'age' (7), 'weight' (1)");
    assertThat(
            read(ROWS.with(1, (row, weight) -> row == 4 ? "#DIV/0!" : weight)
                    .csv(folder.resolve("t.csv")))
                .told())
        .contains("error cells", "filled 1 missing");
    assertThat(
            read(ROWS.with(2, (row, sex) -> row % 2 == 0 ? "<30" : ">30")
                    .csv(folder.resolve("t.csv")))
                .names())
        .contains("sex=>30");
    Path bad =
        ROWS.with(0, (row, age) -> row == 9 ? "old" : age)
            .with(1, (row, weight) -> row == 20 ? "heavy" : weight)
            .csv(folder.resolve("t.csv"));
    Import.assertRefused(() -> read(bad), "'old'", "'heavy'");
  }

  @Test
  void commentsOfAnyShapeMayStandAboveTheHeader() throws IOException {
    assertAsClean(
        ROWS.text(
            folder.resolve("t.csv"),
            "#a,b,c,d\n#1,1,1,1\nage,weight,sex,outcome\n",
            (row, cells) -> String.join(",", cells),
            ""));
  }

  @Test
  void arffMayHaveCommentsTabsDatesAndWeights() throws IOException {
    Import read =
        assertAsClean(
            ROWS.text(
                folder.resolve("t.arff"),
                """
                @relation r
                @ATTRIBUTE age INTEGER % years
                @attribute "weight"\treal
                @attribute sex{ F, M }
                @attribute outcome {0,1}
                @attribute seen date 'yyyy'
                @data
                """,
                (row, cells) ->
                    String.join(row % 2 == 0 ? "\t" : " , ", cells)
                        + " 2020".replace(" ", row % 2 == 0 ? "\t" : ",")
                        + (row == 5 ? ", {3} % heavy" : ""),
                ""));

    assertThat(read.rows().get(5).example().weight()).isEqualTo(3);
  }

  @Test
  void aParquetFileMayHaveAColonInItsName() throws IOException {
    assertAsClean(
        Files.move(
            ROWS.parquet(folder.resolve("t.parquet"), false), folder.resolve("at 10:30.parquet")));
  }

  @Test
  void messagesNameTheRealCause() throws IOException {
    Path turned =
        Files.writeString(folder.resolve("t.csv"), "gene,1,2,3\ng0,5,6,7\ng1,8,9,1\ng2,3,2,4\n");
    Import.assertRefused(() -> read(turned), "gene, 1, 2, 3", "Samples must be rows");
    assertThat(
            read(ROWS.with(1, (row, weight) -> row == 0 ? "-9" : "" + row * 7)
                    .csv(folder.resolve("t.csv")))
                .told())
        .doesNotContain("-9");
    assertThat(
            Cli.run(
                    "train --data % --label outcome --positive 1,2 --reg-param 0.1",
                    ROWS.with(3, (row, label) -> label.equals("1") ? "" + (1 + row % 2) : label)
                        .csv(folder.resolve("t.csv")))
                .succeeds()
                .out())
        .contains("any of 1, 2");
  }
}
