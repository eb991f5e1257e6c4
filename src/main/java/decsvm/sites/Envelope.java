package decsvm.sites;

import decsvm.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The format of a message between two sites; docs/messages.md describes it. One of these serves one
 * direction of one edge.
 */
final class Envelope {
  static final int VERSION = 2;
  static final int HEADER_BYTES = 40;
  static final int MOST_BODY_BYTES = 512 << 20;
  private static final int MAGIC = 0x44435356;
  private static final short ENCRYPTED = 1;
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BYTES = 16;

  /** What an encrypted message takes beside its content. */
  static final int SEALED_BYTES = HEADER_BYTES + NONCE_BYTES + TAG_BYTES + Integer.BYTES;

  private static final SecureRandom RANDOM = new SecureRandom();

  /**
   * What a message's header says of its place.
   *
   * @param number counts the messages in this direction, from 0; -1 for a notice of failure
   * @param run the same at both ends of an edge, and new for each fit; 0 before they have met
   * @param orders a digest of what the sender believes that both are doing
   */
  record Place(int number, long run, long orders) {}

  private final int route;
  private final SecretKeySpec key;

  Envelope(String from, String to, byte[] secret) {
    String ends = from.length() + ":" + from + to;
    this.route = ByteBuffer.wrap(DigestUtils.sha256(ends)).getInt();
    this.key = new SecretKeySpec(Key.derive(ends, secret), "AES");
  }

  byte[] seal(Place place, byte[] content) {
    if (content.length > MOST_BODY_BYTES - NONCE_BYTES - TAG_BYTES) {
      throw new BadInputException(
          "a message would be past the limit of " + (MOST_BODY_BYTES >> 20) + " MiB");
    }
    int length = content.length + NONCE_BYTES + TAG_BYTES;
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + length + Integer.BYTES);
    out.putInt(MAGIC)
        .putShort((short) VERSION)
        .putShort(ENCRYPTED)
        .putInt(route)
        .putInt(place.number())
        .putLong(place.run())
        .putLong(place.orders())
        .putInt(length);
    out.putInt(checksum(out.array(), out.position()));
    byte[] nonce = new byte[NONCE_BYTES];
    RANDOM.nextBytes(nonce);
    out.put(nonce).put(crypt(Cipher.ENCRYPT_MODE, out.array(), content));
    return out.putInt(checksum(out.array(), out.position())).array();
  }

  /**
   * Empty if the message is not whole yet: it is short, or a copier has made room for it and not
   * filled that.
   *
   * @param replaceable whether a message of another run is an old one, that a new one will replace
   * @throws BadInputException with what is wrong, in words that follow "the message"
   */
  Optional<byte[]> open(InputStream in, Place expected, boolean replaceable) throws IOException {
    byte[] head = in.readNBytes(HEADER_BYTES);
    if (head.length < HEADER_BYTES || (head[HEADER_BYTES - 1] == 0 && !endsInChecksum(head))) {
      return Optional.empty();
    }
    ByteBuffer header = ByteBuffer.wrap(head);
    require(header.getInt() == MAGIC, "is not one of deCSVM's");
    short version = header.getShort();
    require(
        version == VERSION,
        "is of another protocol: it has format version "
            + version
            + (version < VERSION ? ", whose sums are not masked" : "")
            + ", but this site reads version "
            + VERSION
            + "; all sites need the same release of deCSVM, and a new --run name");
    require(endsInChecksum(head), "is corrupt: its header's checksum is wrong");
    require(
        header.getShort() == ENCRYPTED,
        "is of another protocol: it is not encrypted; all sites need the same release of deCSVM,"
            + " and a new --run name");
    require(header.getInt() == route, "was written for another edge");
    Place place = new Place(header.getInt(), header.getLong(), header.getLong());
    if (replaceable && place.run() != expected.run()) {
      return Optional.empty();
    }
    require(
        place.run() == expected.run() || place.number() != expected.number(),
        "is from another run");
    require(
        place.number() == expected.number(),
        "is replayed: it is number " + place.number() + ", and not " + expected.number());
    int length = header.getInt();
    require(
        length >= NONCE_BYTES + TAG_BYTES && length <= MOST_BODY_BYTES,
        "is oversized: the limit is " + (MOST_BODY_BYTES >> 20) + " MiB");
    // This allocates only as much as really arrives.
    byte[] rest = in.readNBytes(length + Integer.BYTES);
    if (rest.length < length + Integer.BYTES) {
      return Optional.empty();
    }
    byte[] whole = ByteBuffer.allocate(HEADER_BYTES + rest.length).put(head).put(rest).array();
    require(in.read() < 0, "is oversized: it goes on past its stated length");
    if (!endsInChecksum(whole)) {
      require(isUnfilled(rest), "is corrupt: its checksum is wrong");
      return Optional.empty();
    }
    byte[] content =
        crypt(Cipher.DECRYPT_MODE, whole, Arrays.copyOfRange(rest, NONCE_BYTES, length));
    require(
        place.orders() == expected.orders(),
        "follows other decisions than this site's: the two have parted ways");
    return Optional.of(content);
  }

  /** The header is authenticated too, and the nonce follows it. */
  private byte[] crypt(int mode, byte[] message, byte[] text) {
    try {
      Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
      cipher.init(
          mode,
          key,
          new GCMParameterSpec(Byte.SIZE * TAG_BYTES, message, HEADER_BYTES, NONCE_BYTES));
      cipher.updateAAD(message, 0, HEADER_BYTES);
      return cipher.doFinal(text);
    } catch (GeneralSecurityException failure) {
      throw new BadInputException(
          "is not authentic: it was forged or changed, or the two sites have different secrets or"
              + " keys",
          failure);
    }
  }

  private static boolean endsInChecksum(byte[] bytes) {
    int end = bytes.length - Integer.BYTES;
    return ByteBuffer.wrap(bytes).getInt(end) == checksum(bytes, end);
  }

  /** It ends in zero, or has a run of zeros that cipher text would not. */
  private static boolean isUnfilled(byte[] body) {
    int zeros = 0;
    for (int at = 0; at < body.length && zeros < TAG_BYTES; at++) {
      zeros = body[at] == 0 ? zeros + 1 : 0;
    }
    return zeros > 0;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, length);
    return (int) sum.getValue();
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }
}
