package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.Limits;
import decsvm.tables.readers.packages.Cases;
import decsvm.testing.Import;
import decsvm.testing.TestSpark;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files come from package_files.py, which has ReadStat and pandas write one made-up table. */
class PackagesTest {
  private static final Path FILES = Path.of("src/test/resources/packages");

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  static Stream<String> files() throws IOException {
    try (Stream<Path> all = Files.list(FILES)) {
      return all
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.equals("clean.csv"))
          .sorted()
          .toList()
          .stream();
    }
  }

  private Table open(Path file) {
    // Old Stata records no encoding.
    String encoding = file.toString().matches(".*114.dta") ? "latin1" : null;
    return new DataFiles(
            TestSpark.session(),
            new ReadOptions(null, encoding, null, null, null, false, Gaps.USUAL),
            notes::add)
        .open(List.of(file.toString()), List.of());
  }

  private List<String> lines(Path file) {
    Table table = open(file);
    return Stream.concat(
            Stream.of(String.join(",", table.header().columns())),
            table
                .rows()
                .map(
                    row ->
                        Arrays.stream(row.cells())
                            .map(cell -> cell.replaceFirst("\\.0$", ""))
                            .collect(Collectors.joining(",")))
                .collect()
                .stream())
        .toList();
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.MethodSource("files")
  void eachHasTheCellsOfTheCsvFile(String name) throws IOException {
    assertThat(lines(FILES.resolve(name)))
        .isEqualTo(Files.readAllLines(FILES.resolve("clean.csv")));
    assertThat(notes).isEmpty();
  }

  /** Whatever is changed, a reader gives rows or an IOException, soon and in little memory. */
  @ParameterizedTest
  @org.junit.jupiter.params.provider.ValueSource(
      strings = {
        "pandas-114.dta",
        "pandas-117.dta",
        "pandas-118.dta",
        "pandas-119.dta",
        "plain.sav",
        "rows.sav",
        "zlib.zsav",
        "v5.xpt",
        "v8.xpt"
      })
  void ourParsersSurviveDamage(String name) throws IOException {
    byte[] whole = Files.readAllBytes(FILES.resolve(name));
    Cases.Kind kind = Cases.Kind.of(new String(whole, StandardCharsets.ISO_8859_1)).orElseThrow();
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      byte[] damaged =
          trial % 10 == 0 ? Arrays.copyOf(whole, 1 + random.nextInt(whole.length)) : whole.clone();
      for (int change = 0; change <= trial % 3; change++) {
        damaged[random.nextInt(damaged.length)] =
            (byte) new int[] {0, 0x7f, 0x80, 0xff, random.nextInt()}[random.nextInt(5)];
      }
      try (Cases cases =
          kind.open(
              () -> new ByteArrayInputStream(damaged),
              name.matches(".*114.dta") ? StandardCharsets.ISO_8859_1 : null)) {
        int width = cases.variables().size();
        for (Optional<Object[]> row = cases.next(); row.isPresent(); row = cases.next()) {
          assertThat(row.get()).hasSize(width);
        }
      } catch (IOException | UncheckedIOException expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 2999);
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.MethodSource("files")
  void aFileThatIsCutShortIsRefusedByName(String name) throws IOException {
    byte[] whole = Files.readAllBytes(FILES.resolve(name));
    for (int length : new int[] {whole.length / 9, whole.length * 2 / 3 + 1}) {
      Path cut = Files.write(folder.resolve(name), Arrays.copyOf(whole, length));
      Import.assertRefused(() -> lines(cut), name);
    }
  }

  @Test
  void aKeyMayBeLackingOrComeLate() throws IOException {
    assertThat(
            lines(
                Files.writeString(
                    folder.resolve("a"),
                    "\uFEFF{\"a\": 1, \"b\": true}\n\n{\"c\": \"x\", \"a\": 2e3}")))
        .containsExactly("a,b,c", "1,true,", "2e3,,x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"a\": {\"0\": 1}}|'a' holds a list",
        "[[1, 2]]|not an object",
        "[{\"a\": 1, \"a\": 2}]|Duplicate",
        "[{\"a\": 1}, {\"a\"|not valid JSON",
        "[{\"a\": 1}|not valid JSON",
        "[]|no rows"
      })
  void jsonThatIsNoTableIsRefused(String text, String cause) {
    Import.assertRefused(() -> lines(Files.writeString(folder.resolve("a"), text)), cause);
  }

  private Path zip(Map<String, String> files, int blanks) throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("a.zip")))) {
      zip.setLevel(1);
      for (Map.Entry<String, String> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue().getBytes(StandardCharsets.UTF_8));
        for (int mebibyte = 0; mebibyte < blanks; mebibyte++) {
          zip.write(new byte[1 << 20]);
        }
      }
    }
    return folder.resolve("a.zip");
  }

  @Test
  void eachTableOfAnArchiveIsASite() throws IOException {
    Path zip =
        zip(
            Map.of(
                "x/north.csv",
                "a,b\n1,2\n",
                "x/south.jsonl",
                "{\"b\": 4, \"a\": 3}",
                "README.txt",
                "Hello"),
            0);
    assertThat(lines(zip)).containsExactly("a,b", "1,2", "3,4");
    assertThat(open(zip).header().sources())
        .extracting(Header.Source::site)
        .containsExactly("north", "south");
    assertThat(notes.get(0)).contains("skipped", "README.txt");
  }

  @Test
  void anArchiveThatSwellsIsRefusedWhateverSizeItStates() throws IOException {
    Path zip = zip(Map.of("a.csv", "a,b\n1,2\n"), (int) (Limits.UNPACKED_BYTES >> 20));
    Import.assertRefused(() -> open(zip), "past the limit");
    byte[] bytes = Files.readAllBytes(zip);
    ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2") + 24, 8);
    Import.assertRefused(
        () -> open(Files.write(zip, bytes)), "differs from what the archive states");
  }
}
