package decsvm.options;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;

/** Character sets, by the names that Java, Python and R have for them. */
final class Encodings {
  /** Without hyphens. Java lacks these, or takes them for IBM's code pages. */
  private static final Map<String, String> IN_JAVA =
      Map.of(
          "cp932",
          "windows-31j",
          "cp949",
          "x-windows-949",
          "cp950",
          "x-windows-950",
          "cp874",
          "x-windows-874",
          "cp65001",
          "UTF-8",
          "utf8sig",
          "UTF-8",
          "utf8bom",
          "UTF-8",
          "utf16le",
          "UTF-16LE",
          "utf16be",
          "UTF-16BE");

  private Encodings() {}

  static Charset named(String name) {
    String bare = name.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
    return Charset.forName(IN_JAVA.getOrDefault(bare, Charset.isSupported(name) ? name : bare));
  }
}
