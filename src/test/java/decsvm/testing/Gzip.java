package decsvm.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Files as bgzip, or as cat of several, writes them. */
public final class Gzip {
  private Gzip() {}

  public static byte[] members(String text, int count) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int member = 0; member < count; member++) {
      try (OutputStream out = new java.util.zip.GZIPOutputStream(all)) {
        out.write(
            text.substring(member * text.length() / count, (member + 1) * text.length() / count)
                .getBytes(StandardCharsets.UTF_8));
      }
    }
    return all.toByteArray();
  }
}
