package decsvm.sites;

import decsvm.BadInputException;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.SecureRandom;
import java.security.spec.NamedParameterSpec;
import java.security.spec.XECPrivateKeySpec;
import java.security.spec.XECPublicKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.KeyAgreement;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacUtils;
import org.apache.commons.lang3.ArrayUtils;

/** A private X25519 key. All of the cryptography is the JDK's. */
public record Key(byte[] secret) {
  private static final int BYTES = 32;
  private static final String PUBLIC = "decsvm1";
  private static final String PRIVATE = "DECSVM-SECRET-KEY-";
  private static final SecureRandom RANDOM = new SecureRandom();

  public static Key fresh() {
    byte[] secret = new byte[BYTES];
    RANDOM.nextBytes(secret);
    return new Key(secret);
  }

  /**
   * Reads what {@link #privateText} wrote.
   *
   * @param where names the text's place, for the message if it is no key
   */
  public static Key parse(String text, String where) {
    return new Key(bytes(text.strip(), PRIVATE, where + " is not a private key from keygen"));
  }

  public String privateText() {
    return text(PRIVATE, secret);
  }

  /** One line, with a checksum against slips in copying. */
  public String publicText() {
    byte[] basePoint = new byte[BYTES];
    basePoint[0] = 9;
    return text(PUBLIC, multiply(basePoint));
  }

  public static String requirePublic(String text, String where) {
    return text(
        PUBLIC,
        bytes(text, PUBLIC, where + " is not a public key from keygen, or has a slip in it"));
  }

  /** What this key and the holder of that one both know, and nobody else. */
  public byte[] agree(String publicText) {
    return multiply(bytes(publicText, PUBLIC, "a site's public key is damaged"));
  }

  private static String text(String prefix, byte[] key) {
    return prefix + HexFormat.of().formatHex(key) + DigestUtils.sha256Hex(key).substring(0, 6);
  }

  private static byte[] bytes(String text, String prefix, String otherwise) {
    if (text.matches(prefix + "\\p{XDigit}{70}")) {
      byte[] key = HexFormat.of().parseHex(text, prefix.length(), prefix.length() + 2 * BYTES);
      if (text(prefix, key).equalsIgnoreCase(text)) {
        return key;
      }
    }
    throw new BadInputException(otherwise);
  }

  private byte[] multiply(byte[] point) {
    byte[] bigEndian = point.clone();
    ArrayUtils.reverse(bigEndian);
    try {
      KeyFactory keys = KeyFactory.getInstance("X25519");
      KeyAgreement agreement = KeyAgreement.getInstance("X25519");
      agreement.init(
          keys.generatePrivate(new XECPrivateKeySpec(NamedParameterSpec.X25519, secret)));
      agreement.doPhase(
          keys.generatePublic(
              new XECPublicKeySpec(NamedParameterSpec.X25519, new BigInteger(1, bigEndian))),
          true);
      return agreement.generateSecret();
    } catch (GeneralSecurityException weak) {
      throw new BadInputException("a public key cannot be used: " + weak.getMessage(), weak);
    }
  }

  /** A key for one purpose, by HMAC-SHA-256 of some secrets. */
  static byte[] derive(String purpose, byte[]... secrets) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Arrays.stream(secrets).map(DigestUtils::sha256).forEach(joined::writeBytes);
    return new HmacUtils("HmacSHA256", joined.toByteArray()).hmac(purpose);
  }
}
