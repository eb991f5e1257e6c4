package decsvm.core.wire;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.testing.Jvm;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Java 17's optimizing compiler can crash on the code that reads messages. */
class CompiledMergeTest {
  public static void main(String[] none) {
    double[] ones = new double[100];
    Arrays.fill(ones, 1);
    for (int turn = 0; turn < 3000; turn++) {
      // As in a fit, setAll has seen arrays of several types.
      Arrays.setAll(new String[3], at -> "");
      Arrays.setAll(new double[40][], at -> ones);
      Arrays.setAll(new Integer[1], at -> at);
    }
    byte[] term = Messages.encode(ones);
    double sum = 0;
    for (int turn = 0; turn < 40_000; turn++) {
      sum += Messages.decode(term, ones.length)[0][99];
    }
    System.out.print(sum);
  }

  @Test
  void survivesCompilationUnderTheLaunchersCollector(@TempDir Path folder) throws Exception {
    Process java =
        Jvm.running(
                List.of(
                    "-XX:+UseParallelGC",
                    "-Xbatch",
                    "-XX:CompileCommand=quiet",
                    "-XX:CompileCommand=dontinline,decsvm.core.wire.Messages$$Lambda*::apply"),
                CompiledMergeTest.class,
                List.of())
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .isEqualTo("40000.0");
    assertThat(java.waitFor()).isZero();
  }
}
