package decsvm.sites;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Consortium;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three sites with a mailbox each, between which a clumsy copier carries the mail. */
class StudyByHandTest {
  private static final List<String> NAMES = Consortium.NAMES;

  @TempDir Path folder;
  private Consortium sites;

  @BeforeEach
  void writeStudy() throws IOException {
    sites = Consortium.of(folder, "");
    StringBuilder study = new StringBuilder("label = outcome\nreg-param = 0.02\n");
    for (String name : NAMES) {
      study
          .append("site.")
          .append(name)
          .append(" = ")
          .append(Cli.run("keygen --output %", folder.resolve(name + ".key")).succeeds().out());
    }
    for (String name : NAMES) {
      Files.writeString(folder.resolve(name + ".study"), study);
    }
  }

  private Cli run(String name, String flags) {
    return Cli.run(
        "site --study % --key % --data % --mailbox % --log % " + flags,
        folder.resolve(name + ".study"),
        folder.resolve(name + ".key"),
        sites.file(name),
        folder.resolve(name),
        folder.resolve(name + ".log"));
  }

  private List<Cli> step() {
    return NAMES.stream().map(name -> run(name, "--step --json")).toList();
  }

  /**
   * Copies every file again, in any order. With some luck a file is late, or only allocated and
   * half filled.
   */
  private void carry(Random luck, int percentAmiss) throws IOException {
    for (String from : NAMES) {
      List<File> files =
          new ArrayList<>(FileUtils.listFiles(folder.resolve(from).toFile(), null, true));
      Collections.sort(files);
      Collections.shuffle(files, luck);
      for (File file : files) {
        String[] ends = file.getParentFile().getName().split("~", -1);
        Path copy = folder.resolve(ends[1]).resolve(folder.resolve(from).relativize(file.toPath()));
        boolean amiss = !Files.exists(copy) && luck.nextInt(100) < percentAmiss;
        byte[] bytes = Files.readAllBytes(file.toPath());
        if (ends[0].equals(from) && !(amiss && luck.nextBoolean())) {
          FileUtils.writeByteArrayToFile(
              copy.toFile(),
              amiss
                  ? Arrays.copyOf(Arrays.copyOf(bytes, luck.nextInt(bytes.length)), bytes.length)
                  : bytes);
        }
      }
    }
  }

  @Test
  void reachesThePooledOptimumThoughFilesComeLateTwiceOrUnfilled() throws IOException {
    Random luck = new Random(1);
    List<Cli> last = step();
    assertThat(last.get(0).out()).contains("carry", "north~south/00000000.msg");
    assertThat(last.get(0).err()).contains("fingerprint");
    for (int trips = 0; last.stream().anyMatch(site -> site.status() != 0); trips++) {
      assertThat(last)
          .as("trip %d", trips)
          .allMatch(site -> site.status() == 0 || site.status() == 3);
      assertThat(trips).isLessThan(30);
      carry(luck, trips < 4 ? 30 : 0);
      last = step();
    }
    sites.assertAgreeWithTrain(last, "--reg-param 0.02");

    try (Stream<Path> state = Files.walk(folder.resolve("north.key.state"))) {
      for (Path file : Stream.concat(state, Stream.of(folder.resolve("north.key"))).toList()) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
            .endsWith("------");
      }
    }
    Clinic.of(150, 4).part(0, 51).csv(sites.file("north"));
    run("north", "--step --run second").isRefusedWith("only a few rows", "--reveal-changed-rows");
    assertThat(run("north", "--step --run second --reveal-changed-rows").status()).isEqualTo(3);
    Files.writeString(
        folder.resolve("south.study"),
        Files.readString(folder.resolve("south.study")).replace("site.west", "site.east"));
    assertThat(run("south", "--preview").err()).contains("east has joined, west has left");
  }

  @Test
  void aPreviewSendsNothingAndSaysWhatWould() {
    assertThat(run("north", "--preview").succeeds().out())
        .contains("Nothing was sent", "'sex': words, among them 'F', 'M'", "under a mask");
    assertThat(folder.resolve("north")).doesNotExist();
  }

  @Test
  void aStudyFileThatDiffersOrHasASwappedKeyIsRefusedByName() throws IOException {
    String study = Files.readString(folder.resolve("west.study"));
    Files.writeString(folder.resolve("west.study"), study.replace("0.02", "0.03"));
    step();
    carry(new Random(1), 0);
    run("north", "--step").isRefusedWith("study file of west differs");

    Files.writeString(
        folder.resolve("west.study"),
        study.replaceAll("site.west = .*", "site.west = " + Key.fresh().publicText()));
    run("west", "--step").isRefusedWith("west.key", "swapped");
  }

  @Test
  void aForgedMessageIsRefusedByName() throws IOException {
    step();
    carry(new Random(1), 0);
    Path run = folder.resolve("north").resolve(folder.resolve("north").toFile().list()[0]);
    Files.write(
        run.resolve("west~north/00000000.msg"),
        new Envelope("west", "north", Key.fresh().secret())
            .seal(new Envelope.Place(0, 0, 0), new byte[9]));

    run("north", "--step").isRefusedWith("from west", "forged");
  }

  @ParameterizedTest
  @CsvSource({
    "model = /tmp/m,cannot set model",
    "config = other,cannot set config",
    "min-category-rows = 1,cannot lower",
    "reveal-changed-rows = true,cannot set reveal"
  })
  void aStudyFileCannotReachIntoASite(String line, String cause) throws IOException {
    Files.writeString(folder.resolve("north.study"), line, StandardOpenOption.APPEND);

    run("north", "--preview").isRefusedWith(cause);
  }
}
