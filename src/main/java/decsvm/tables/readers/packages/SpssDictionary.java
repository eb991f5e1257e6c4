package decsvm.tables.readers.packages;

import decsvm.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** The records before the cases of a sav file, as the PSPP developers' guide lays them out. */
final class SpssDictionary {
  /** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS. */
  private static final Set<Integer> DATE_FORMATS = Set.of(20, 22, 23, 24, 28, 29, 30, 38, 39, 41);

  private static final int UTF_8_CODE_PAGE = 65001;

  /** A variable. Its text is decoded last, since the encoding is declared after it. */
  static final class Field {
    String name = "";
    byte[] shortName = new byte[0];
    boolean isDate;

    /** In bytes, of each segment of a string. A number has one, of 0. */
    final List<Integer> widths = new ArrayList<>();

    /** If true, the first two missing values are the ends of a range. */
    boolean hasMissingRange;

    final List<byte[]> missing = new ArrayList<>();
    List<byte[][]> labels = new ArrayList<>();
  }

  final List<Field> fields = new ArrayList<>();

  /** For each eight bytes of a case, the variable that they belong to. */
  final List<Field> slots = new ArrayList<>();

  private final Bytes in;
  private final Map<Integer, byte[]> extensions = new HashMap<>();

  SpssDictionary(Bytes in) throws IOException {
    this.in = in;
    for (int type = in.integer(); type != 999; type = in.integer()) {
      switch (type) {
        case 2 -> readVariable();
        case 3 -> readLabels();
        case 6 -> in.skip(80 * in.unsigned(4));
        case 7 -> readExtension();
        default -> Bytes.require(false, "its dictionary");
      }
    }
    in.skip(4);
    Bytes.columns(fields.size());
    if (in.charset == null) {
      in.charset = declaredCharset();
    }
    fields.forEach(field -> field.name = asBytes(field.shortName).stripTrailing());
    joinSegments(pairs(14));
    Map<String, String> longNames = pairs(13);
    fields.forEach(
        field ->
            field.name =
                in.decode(
                    longNames
                        .getOrDefault(field.name, field.name)
                        .getBytes(StandardCharsets.ISO_8859_1),
                    0));
    readOfLongStrings();
  }

  private void readVariable() throws IOException {
    int width = in.integer();
    boolean described = in.integer() != 0;
    int missing = in.integer();
    Field field = new Field();
    field.isDate = DATE_FORMATS.contains((in.integer() >> 16) & 0xff) && width == 0;
    in.skip(4);
    field.shortName = in.take(8);
    in.skip(described ? (in.unsigned(4) + 3) / 4 * 4 : 0);
    Bytes.require(
        width >= (slots.isEmpty() ? 0 : -1)
            && width <= 255
            && missing >= -3
            && missing <= 3
            && missing != -1
            && slots.size() < Limits.LINE_BYTES / 8,
        "a variable's record");
    field.hasMissingRange = missing < 0;
    while (field.missing.size() < Math.abs(missing)) {
      field.missing.add(in.take(8));
    }
    if (width >= 0) {
      field.widths.add(width);
      fields.add(field);
      Bytes.columns(fields.size());
    }
    slots.add(fields.get(fields.size() - 1));
  }

  private void readLabels() throws IOException {
    List<byte[][]> labels = new ArrayList<>();
    for (long left = in.unsigned(4); left > 0; left--) {
      byte[] value = in.take(8);
      long size = in.unsigned(1);
      labels.add(new byte[][] {value, in.take(size)});
      in.skip(7 - size % 8);
    }
    Bytes.require(in.integer() == 4, "its value labels");
    for (long left = in.unsigned(4); left > 0; left--) {
      int slot = in.integer();
      Bytes.require(slot >= 1 && slot <= slots.size(), "its value labels");
      slots.get(slot - 1).labels = labels;
    }
  }

  private void readExtension() throws IOException {
    int subtype = in.integer();
    long size = in.unsigned(4) * in.unsigned(4);
    if (Set.of(3, 13, 14, 20, 21, 22).contains(subtype)) {
      extensions.put(subtype, in.take(size));
    } else {
      in.skip(size);
    }
  }

  /** A short name may end within a letter, so names are matched before they are decoded. */
  private static String asBytes(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private Bytes extension(int subtype) {
    return in.over(new ByteArrayInputStream(extensions.getOrDefault(subtype, new byte[0])));
  }

  /** By name, or else by code page. Null if it has neither. */
  private @Nullable Charset declaredCharset() throws IOException {
    int codePage = extensions.containsKey(3) ? extension(3).buffer(32).getInt(28) : 0;
    return Stream.of(
            in.decode(extensions.getOrDefault(20, new byte[0]), 0),
            codePage == UTF_8_CODE_PAGE ? "UTF-8" : "windows-" + codePage)
        .filter(name -> name.matches("\\p{Alnum}[\\w-]*") && Charset.isSupported(name))
        .map(Charset::forName)
        .findFirst()
        .orElse(null);
  }

  /** Of an extension that lists NAME=value with tabs between. */
  private Map<String, String> pairs(int subtype) {
    byte[] bytes = extensions.getOrDefault(subtype, new byte[0]);
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] = bytes[at] == 0 ? (byte) '\t' : bytes[at];
    }
    return Arrays.stream(asBytes(bytes).split("\t", -1))
        .map(pair -> pair.split("=", 2))
        .filter(pair -> pair.length == 2)
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (one, other) -> one));
  }

  /** A string of over 255 bytes is stored as one variable for each 252 of them. */
  private void joinSegments(Map<String, String> lengths) throws IOException {
    for (int at = 0; at < fields.size(); at++) {
      Field field = fields.get(at);
      long length = NumberUtils.toInt(lengths.get(field.name));
      while (252L * field.widths.size() < length) {
        Bytes.require(at + 1 < fields.size(), "a long string");
        field.widths.addAll(fields.remove(at + 1).widths);
      }
    }
  }

  /** The labels and missing values of strings of over eight bytes. */
  private void readOfLongStrings() throws IOException {
    Map<String, Field> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    fields.forEach(field -> byName.put(field.name, field));
    for (Bytes part = extension(21); !part.peek(1).isEmpty(); ) {
      Field field = byName.getOrDefault(part.text(part.integer()), new Field());
      part.skip(4);
      field.labels = new ArrayList<>();
      for (long left = part.unsigned(4); left > 0; left--) {
        field.labels.add(new byte[][] {part.take(part.integer()), part.take(part.integer())});
      }
    }
    for (Bytes part = extension(22); !part.peek(1).isEmpty(); ) {
      Field field = byName.getOrDefault(part.text(part.integer()), new Field());
      long count = part.unsigned(1);
      int size = part.integer();
      for (long left = count; left > 0; left--) {
        field.missing.add(part.take(size));
      }
    }
  }
}
