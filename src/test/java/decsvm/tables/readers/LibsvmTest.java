package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.tables.preparation.Roles;
import decsvm.testing.Import;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibsvmTest {
  private static final double[][] CLEAN = {{1, 0.5, 0, 2}, {0, 0, -1, 0}, {0, 0, 0, 0}};
  private static final String MESSY =
      "# header\n+1\tqid:3  3:2e0 1:.5 # note: 9:9\r\n\n  -1.0 2:-1 \n-1\n";

  @TempDir Path folder;

  private Import read(String text, boolean zeroBased) throws IOException {
    return Import.of(
        new ReadOptions(null, null, null, null, null, zeroBased, Gaps.USUAL),
        Roles.label("label"),
        Files.writeString(folder.resolve("data"), text));
  }

  @Test
  void messyLinesReadLikeCleanOnes() throws IOException {
    assertThat(read("1 1:0.5 3:2\n0 2:-1\n0\n", false).numbers()).isDeepEqualTo(CLEAN);
    assertThat(read(MESSY, false).numbers()).isDeepEqualTo(CLEAN);
    assertThat(read(MESSY, false).names()).containsExactly("1", "2", "3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2"})
  void compressed(String ending) throws IOException {
    Path file = folder.resolve("data." + ending);
    try (OutputStream raw = Files.newOutputStream(file);
        OutputStream out =
            ending.equals("gz")
                ? new GZIPOutputStream(raw)
                : new BZip2CompressorOutputStream(raw)) {
      out.write(MESSY.getBytes(StandardCharsets.UTF_8));
    }
    assertThat(Import.of("label", file).numbers()).isDeepEqualTo(CLEAN);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 40));
    Import.assertRefused(() -> Import.of("label", file), "cannot read");
  }

  @Test
  void theBaseIsNeverGuessed() throws IOException {
    String fromZero = "1 0:0.5 2:2\n0 1:-1\n0\n";
    Import.assertRefused(() -> read(fromZero, false), "line 1", "--zero-based");
    assertThat(read(fromZero, true).numbers()).isDeepEqualTo(CLEAN);
    assertThat(read(fromZero, true).names()).containsExactly("0", "1", "2");
  }

  @ParameterizedTest
  @CsvSource({
    "0 2:1 1:1 2:3,index 2 is repeated",
    "0 2000000000:1,past the limit",
    "0 99999999999999999999:1,past the limit",
    "0 1:nan,not a finite number",
    "0 1:1 7,not index:value",
    "0 -1:1,not a whole number"
  })
  void aBadLineIsNamed(String line, String cause) {
    Import.assertRefused(() -> read("1 1:1\n" + line + "\n1 2:1\n", false), "line 2", cause);
  }

  @Test
  void testFilesMayBeNarrowerOrWider() throws IOException {
    Import test =
        read(MESSY, false)
            .applyTo(Files.writeString(folder.resolve("test"), "1 1:4\n-1 2:5 9:1\n"), true);
    assertThat(test.numbers()).isDeepEqualTo(new double[][] {{1, 4, 0, 0}, {0, 0, 5, 0}});
    assertThat(test.told()).contains("1 values are past");
  }
}
