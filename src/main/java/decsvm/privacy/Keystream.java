package decsvm.privacy;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.random.RandomGenerator;
import javax.crypto.Cipher;
import javax.crypto.spec.ChaCha20ParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** ChaCha20's stream, as random numbers that only the holders of a key can repeat. */
public final class Keystream implements RandomGenerator {
  private static final int CHUNK = 1 << 12;

  private final Cipher cipher;
  private ByteBuffer ahead = ByteBuffer.allocate(0);

  /**
   * @param number each gives another stream from the same 32-byte key
   */
  public Keystream(byte[] key, long number) {
    try {
      cipher = Cipher.getInstance("ChaCha20");
      cipher.init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(key, "ChaCha20"),
          new ChaCha20ParameterSpec(ByteBuffer.allocate(12).putLong(4, number).array(), 0));
    } catch (GeneralSecurityException absent) {
      throw new IllegalStateException(absent);
    }
  }

  @Override
  public int nextInt() {
    if (!ahead.hasRemaining()) {
      ahead = ByteBuffer.wrap(cipher.update(new byte[CHUNK]));
    }
    return ahead.getInt();
  }

  @Override
  public long nextLong() {
    return (long) nextInt() << Integer.SIZE | Integer.toUnsignedLong(nextInt());
  }

  /** By Box and Muller, which gives the same bits on every JDK. */
  @Override
  public double nextGaussian() {
    double radius = Math.sqrt(-2 * StrictMath.log(((nextLong() >>> 11) + 1) * 0x1p-53));
    return radius * StrictMath.cos(Math.PI * nextInt() * 0x1p-31);
  }
}
