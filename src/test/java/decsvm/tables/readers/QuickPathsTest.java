package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

/** The short cuts for plain lines and numbers read what the general code would. */
class QuickPathsTest {
  @Property(tries = 500, seed = "1")
  void aLineWithNoQuotesIsSplitAsTheParserSplitsIt(
      @ForAll @Chars({'0', '7', 'a', 'é', ',', '\t', ' ', '\'', '\\', '#'}) @StringLength(max = 12)
          String rest,
      @ForAll boolean tabs) {
    char separator = tabs ? '\t' : ',';
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.setCommentProcessingEnabled(false);
    settings.setNullValue("");
    settings.setInputBufferSize(64);

    assertThat(Records.splitUnquoted(rest + separator + "x" + rest, separator))
        .containsExactly(new CsvParser(settings).parseLine(rest + separator + "x" + rest));
  }

  @Property(tries = 2000, seed = "2")
  void everyDigitOfANumberCounts(@ForAll long bits, @ForAll int whole) {
    for (double value :
        new double[] {Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L), whole / 7e5}) {
      for (String format : new String[] {"%s", "%.18e", "%.14f"}) {
        String cell = String.format(Locale.ROOT, format, value);
        assertThat(NumberStyle.POINT.parse(cell))
            .isEqualTo(
                Double.valueOf(Double.isFinite(value) ? Double.parseDouble(cell) : Double.NaN));
      }
    }
  }

  @Property(tries = 3000, seed = "3")
  void onlyANumberIsPlain(
      @ForAll @Chars({'1', '0', '.', '-', '+', 'e', 'E', 'f'}) @StringLength(max = 6) String cell) {
    assertThat(NumberStyle.isPlain(cell))
        .isEqualTo(cell.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?"));
  }
}
