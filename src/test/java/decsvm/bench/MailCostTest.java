package decsvm.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledIfEnvironmentVariable(named = "DECSVM_DATA", matches = ".+")
class MailCostTest {
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"--loss logistic", "--exact", "--exact --loss logistic --reg-param 0"})
  void theStrokeTrialTakesAtMostFourteenExchanges(String model, @TempDir Path folder)
      throws IOException {
    Path stroke = Path.of(System.getenv("DECSVM_DATA"), "stroke");
    Map<String, Path> files = new TreeMap<>();
    Stream.of("uk", "italy", "swiss", "poland", "sweden", "norway")
        .forEach(name -> files.put(name, stroke.resolve(name + ".csv")));
    Path dictionary = folder.resolve("dictionary.csv");
    Cli.run("dictionary --data % --label occode --positive 1,2 --output %", stroke, dictionary)
        .succeeds();
    JsonNode fit =
        SiteThreads.connected(files)
            .run(
                folder,
                folder + "/mail",
                Cli.arguments(
                    "--label occode --positive 1,2 --intervals --dictionary % " + model,
                    dictionary));
    assertThat(fit.at("/intervals/age/lower").asDouble()).isPositive();
    assertThat(fit.get("exchanges").asInt()).isBetween(1, 14);
  }
}
