package decsvm.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import decsvm.BadInputException;
import decsvm.core.problem.ClassWeights;
import decsvm.core.wire.Messages;
import decsvm.core.wire.Step;
import decsvm.core.wire.Tally;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.zip.CRC32C;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvelopeTest {
  private static final Envelope.Place PLACE = new Envelope.Place(3, 77, 5);
  private static final byte[] SECRET = {1, 2, 3};
  private static final Envelope SEALED = new Envelope("a", "b", SECRET);

  private static final byte[] CONTENT = Messages.encode(new double[] {1, 0, Math.PI});

  private static Optional<byte[]> open(Envelope envelope, byte[] message) throws IOException {
    return envelope.open(new ByteArrayInputStream(message), PLACE, false);
  }

  private static void assertRefused(Envelope envelope, byte[] message, String cause) {
    assertThatThrownBy(() -> open(envelope, message))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  /** Changed by one who knows the format, and so mends both checksums. */
  private static byte[] forged(byte[] message, Consumer<ByteBuffer> change) {
    ByteBuffer bytes = ByteBuffer.wrap(message);
    change.accept(bytes);
    for (int end : new int[] {Envelope.HEADER_BYTES - 4, message.length - 4}) {
      CRC32C sum = new CRC32C();
      sum.update(message, 0, end);
      bytes.putInt(end, (int) sum.getValue());
    }
    return message;
  }

  @Test
  void eachFaultIsNamed() throws IOException {
    assertThat(open(SEALED, SEALED.seal(PLACE, CONTENT))).hasValue(CONTENT);
    assertRefused(SEALED, SEALED.seal(new Envelope.Place(2, 77, 5), CONTENT), "replayed");
    assertRefused(SEALED, SEALED.seal(new Envelope.Place(3, 78, 5), CONTENT), "another run");
    assertRefused(SEALED, SEALED.seal(new Envelope.Place(3, 77, 6), CONTENT), "parted ways");
    assertRefused(SEALED, new Envelope("b", "a", SECRET).seal(PLACE, CONTENT), "another edge");
    assertRefused(
        SEALED, new Envelope("a", "b", new byte[] {4}).seal(PLACE, CONTENT), "not authentic");
    assertRefused(
        SEALED,
        forged(SEALED.seal(PLACE, CONTENT), bytes -> bytes.putShort(6, (short) 0)),
        "not encrypted");
    assertRefused(
        SEALED,
        forged(SEALED.seal(new Envelope.Place(2, 77, 5), CONTENT), bytes -> bytes.putInt(12, 3)),
        "not authentic");
    assertRefused(
        SEALED,
        forged(SEALED.seal(PLACE, CONTENT), bytes -> bytes.putShort(4, (short) 1)),
        "another protocol: it has format version 1");
    assertRefused(
        SEALED,
        forged(SEALED.seal(PLACE, CONTENT), bytes -> bytes.putInt(32, Integer.MAX_VALUE)),
        "oversized");
  }

  @Test
  void noPartOfAMessageIsRead() throws IOException {
    byte[] message = SEALED.seal(PLACE, CONTENT);
    for (int length = 0; length < message.length; length++) {
      assertThat(open(SEALED, Arrays.copyOf(message, length))).isEmpty();
      byte[] allocated = Arrays.copyOf(Arrays.copyOf(message, length), message.length);
      assertThat(open(SEALED, allocated)).as("filled to %d", length).isEmpty();
    }
  }

  /**
   * Made by Python's hashlib and cryptography packages from the description in docs/messages.md.
   */
  @Test
  void testVectors() throws IOException {

    assertThat(
            open(
                SEALED,
                HexFormat.of()
                    .parseHex(
                        "444353560002000178901c9100000003000000000000004d00000000000000050000001e25fffee6000102030405060708090a0ba0d9a8e98c952a0310e27893404690e454d7a8388336")))
        .hasValue(new byte[] {7, 8});
    FixedPointBuffer.Writer buffer = new FixedPointBuffer.Writer(2);
    buffer.put(FixedPointBuffer.Grid.NARROW, -1.5);
    buffer.put(FixedPointBuffer.Grid.MEDIUM, 2.25);
    assertThat(
            HexFormat.of()
                .formatHex(
                    new Masks(0, List.of(new byte[32], new byte[32])).hide(buffer.words(), 5)))
        .isEqualTo("27874885bb63a93e7e742eef9038ddcc");
  }

  @Property(tries = 1000, seed = "9")
  void anyDamageIsAClearError(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] message = SEALED.seal(PLACE, CONTENT);
    int at = random.nextInt(message.length);
    message[at] ^= (byte) (1 + random.nextInt(255));
    // A zero is what a copier leaves where it has yet to write.
    Assume.that(
        message[at] != 0
            && message[Envelope.HEADER_BYTES - 1] != 0
            && message[message.length - 1] != 0);
    assertThatThrownBy(() -> open(SEALED, message)).isInstanceOf(BadInputException.class);
  }

  @Property(tries = 2000, seed = "10")
  void anyContentIsReadOrAClearError(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] content =
        ByteBuffer.allocate(4 + CONTENT.length + 8).putInt(CONTENT.length).put(CONTENT).array();
    content[random.nextInt(content.length)] = (byte) random.nextInt();
    Throwable thrown =
        org.assertj.core.api.Assertions.catchThrowable(
            () ->
                SiteEngine.unpack(
                    0,
                    Arrays.copyOf(content, content.length - random.nextInt(8) / 6),
                    new int[] {3},
                    8));
    assertThat(thrown == null || thrown instanceof BadInputException).as("%s", thrown).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "[]",
        "{}",
        "{\"all\":[null]}",
        "{\"all\":[{\"key\":\"\",\"settings\":{\"a\":null}}]}"
      })
  void malformedJsonIsAClearError(String json) {
    assertThatThrownBy(
            () -> Letters.parse(json.getBytes(StandardCharsets.UTF_8), Greeting.Hellos.class))
        .isInstanceOf(Halt.class);
  }

  @Test
  void aChangeInTheLastBitOfAnOrderChangesItsDigest() {
    DoubleFunction<Long> digest =
        shift ->
            Orders.digest(Step.sum(new Tally(0, new int[0], 0, 1, new ClassWeights(1, shift))));
    assertThat(digest.apply(1))
        .isEqualTo(digest.apply(2 / 2.0))
        .isNotEqualTo(digest.apply(Math.nextUp(1.0)));
  }
}
