package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.tables.preparation.Roles;
import decsvm.testing.Import;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random tables, written in every form that people save them in, read back the same. */
class TableFormsTest {
  private static final List<String> NAMES =
      List.of("größe.cm", "blood pressure", "Région", "outcome");
  private static final List<String> REGIONS = List.of("a, \"b\"; c", "north", "two\nlines", "Île");
  private static final List<List<String>> LABELS =
      List.of(
          List.of("no", "yes"),
          List.of("B", "M"),
          List.of("1", "2"),
          List.of("false", "true"),
          List.of("-1", "+1"));

  enum Encoding {
    UTF_8,
    UTF_8_MARKED,
    UTF_16LE_MARKED,
    UTF_16BE_MARKED,
    UTF_16LE,
    WINDOWS_1252
  }

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String scruffy(Random random, String word) {
    return any(
        random,
        List.of(
            word,
            word.toUpperCase(Locale.ROOT).replace("SS", "ß"),
            " " + word.replace(" ", "  ") + " "));
  }

  @net.jqwik.api.Tag("slow")
  @Property(tries = 70, seed = "3")
  void everyFormReadsBackTheSame(
      @ForAll long seed,
      @ForAll Encoding encoding,
      @ForAll boolean header,
      @ForAll boolean decimalComma,
      @ForAll boolean quoteAll)
      throws IOException {
    Random random = new Random(seed);
    String separator = any(random, List.of(",", ";", "\t", "|"));
    Function<List<String>, String> line =
        cells ->
            cells.stream()
                .map(
                    cell ->
                        quoteAll || cell.contains(separator) || cell.matches("(?s).*[\"\n].*")
                            ? '"' + cell.replace("\"", "\"\"") + '"'
                            : cell)
                .collect(Collectors.joining(separator));
    List<String> lines = new ArrayList<>();
    if (header) {
      lines.addAll(
          any(
              random,
              List.of(
                  List.of(),
                  List.of("Export of 2024, site 3", ""),
                  List.of(line.apply(List.of("Patients", "", "", ""))))));
      lines.add(line.apply(NAMES.stream().map(name -> scruffy(random, name)).toList()));
    }
    List<String> labels = any(random, LABELS);
    double[][] expected = new double[12 + random.nextInt(20)][];
    for (int row = 0; row < expected.length; row++) {
      int label = row < 2 ? row : random.nextInt(2);
      int region = row < 8 ? row % 4 : random.nextInt(4);
      expected[row] =
          new double[] {label, random.nextInt(-9999, 9999) / 100.0, random.nextInt(5), 0, 0, 0, 0};
      expected[row][3 + region] = 1;
      String size = Double.toString(expected[row][1]).replace('.', decimalComma ? ',' : '.');
      lines.add(
          line.apply(
              List.of(
                  size,
                  Integer.toString((int) expected[row][2]),
                  scruffy(random, REGIONS.get(region)),
                  scruffy(random, labels.get(label)))));
      lines.addAll(
          any(
              random,
              List.of(List.of(), List.of(), List.of(), List.of(""), List.of(separator.repeat(3)))));
    }
    String end = any(random, List.of("\n", "\r\n", "\r"));
    String text =
        (encoding.name().endsWith("MARKED") ? "\uFEFF" : "")
            + String.join(end, lines)
            + (random.nextBoolean() ? end : "");
    Path file = Files.createTempFile("table", ".csv");
    try {
      Files.write(
          file,
          text.getBytes(Charset.forName(encoding.name().replace("_MARKED", "").replace('_', '-'))));
      String named =
          encoding.name().matches("UTF_16LE|WINDOWS.*") ? encoding.name().replace('_', '-') : null;
      Import reading =
          Import.of(
              new ReadOptions(null, named, null, null, null, false, Gaps.USUAL),
              Roles.label(header ? "outcome" : "4"),
              file);
      assertThat(reading.numbers()).isDeepEqualTo(expected);
      assertThat(Cells.key(reading.names().get(0))).isEqualTo(header ? "größe.cm" : "1");
    } finally {
      Files.delete(file);
    }
  }
}
