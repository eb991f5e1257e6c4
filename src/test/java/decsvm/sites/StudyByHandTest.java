package decsvm.sites;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.Words;
import decsvm.testing.Cli;
import decsvm.testing.Consortium;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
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
        "site --study % --key % --data % --mailbox % --log % --exact " + flags,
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

  @Tag("slow")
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
  }

  private void stepAndCarry(int trips) throws IOException {
    for (int trip = 0; trip < trips; trip++) {
      step();
      carry(new Random(1), 0);
    }
  }

  private Path only(String site, String name) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve(site))) {
      return files.filter(file -> file.toString().endsWith(name)).findFirst().orElseThrow();
    }
  }

  @Tag("slow")
  @Test
  void aMailboxThatIsFullForOneStepLosesNothing() throws IOException {
    stepAndCarry(1);
    Path greeting = only("north", "north~south/00000000.msg");
    byte[] before = Files.readAllBytes(greeting);
    // A link into nowhere cannot be written, and reads as no file.
    Path next =
        Files.createSymbolicLink(
            greeting.resolveSibling("00000001.msg"), folder.resolve("no/room"));
    run("north", "--step").isRefusedWith("cannot write");
    Files.delete(next);

    stepAndCarry(14);

    assertThat(greeting).hasBinaryContent(before);
    sites.assertAgreeWithTrain(step(), "--reg-param 0.02");
  }

  @Test
  void aSecondCopyAndACutStateFileAreCalledThat() throws IOException {
    stepAndCarry(2);
    assertThat(run("north", "--step").out()).contains("This is trip 3", "trip-03.txt");
    Path attempt = only("north.key.state", "attempt.json");

    new Memory(attempt.getParent())
        .whileLocked(
            false, () -> run("north", "--step").isRefusedWith("another copy of this site"));
    Path term = only("north.key.state", "-1");
    Files.write(term, Arrays.copyOf(Files.readAllBytes(term), 40));
    run("north", "--step").isRefusedWith(term.toString(), "cut short");
  }

  /** As its recipient reads it. */
  private byte[] decrypted(String from, String to, int number) throws IOException {
    Function<Path, Key> key =
        file ->
            Key.parse(
                new String(
                    new Memory(file.getParent()).read(file.getFileName().toString()).orElseThrow(),
                    StandardCharsets.UTF_8),
                "");
    Map<String, Key> ofRun = new HashMap<>();
    for (String site : List.of(from, to)) {
      ofRun.put(
          site,
          Key.parse(
              Letters.parse(
                      Files.readAllBytes(only(site + ".key.state", "attempt.json")),
                      Attempt.Saved.class)
                  .key(),
              ""));
    }
    byte[] pinned =
        key.apply(folder.resolve(to + ".key"))
            .agree(key.apply(folder.resolve(from + ".key")).publicText());
    byte[] message = Files.readAllBytes(only(to, Words.format("%s~%s/%08d.msg", from, to, number)));
    ByteBuffer header = ByteBuffer.wrap(message);
    return new Envelope(
            from, to, Key.derive("link", ofRun.get(to).agree(ofRun.get(from).publicText()), pinned))
        .open(
            new ByteArrayInputStream(message),
            new Envelope.Place(number, header.getLong(16), header.getLong(24)),
            false)
        .orElseThrow();
  }

  @Test
  void aNeighbourWhoDecryptsATermSeesOnlyItsMask() throws IOException {
    stepAndCarry(2);
    List<byte[]> terms =
        List.of(
            decrypted("north", "south", 1),
            decrypted("south", "west", 1),
            decrypted("west", "north", 1));
    ToLongFunction<byte[]> smallWords =
        term ->
            IntStream.range(0, term.length / Integer.BYTES)
                .filter(
                    at ->
                        Integer.toUnsignedLong(ByteBuffer.wrap(term).getInt(Integer.BYTES * at))
                            <= 3)
                .count();

    assertThat(terms).allMatch(term -> smallWords.applyAsLong(term) == 0);
    assertThat(smallWords.applyAsLong(Masks.add(terms.subList(0, 2)))).isZero();
    assertThat(smallWords.applyAsLong(Masks.add(terms)))
        .isGreaterThan(terms.get(0).length / Integer.BYTES / 2);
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
    "exact = true,cannot set exact"
  })
  void aStudyFileCannotReachIntoASite(String line, String cause) throws IOException {
    Files.writeString(folder.resolve("north.study"), line, StandardOpenOption.APPEND);

    run("north", "--preview").isRefusedWith(cause);
  }
}
