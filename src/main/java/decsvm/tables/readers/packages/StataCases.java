package decsvm.tables.readers.packages;

import decsvm.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** A dta file of Stata 8 or later, as Stata's {@code help dta} lays it out. */
final class StataCases implements Cases {
  private static final int LONGEST_FIXED_STRING = 2045;
  private static final int LONG_STRING = 32768;
  private static final int DOUBLE = 65526;
  private static final int FLOAT = 65527;
  private static final int LONG = 65528;
  private static final int INT = 65529;
  private static final int BYTE = 65530;
  private static final Map<Character, Clock> CLOCKS =
      Map.of(
          'd',
          Clock.DAYS_FROM_1960,
          'c',
          Clock.MILLISECONDS_FROM_1960,
          'C',
          Clock.MILLISECONDS_FROM_1960,
          'w',
          Clock.WEEKS_FROM_1960,
          'm',
          Clock.MONTHS_FROM_1960,
          'q',
          Clock.QUARTERS_FROM_1960,
          'h',
          Clock.HALF_YEARS_FROM_1960);

  private final List<Variable> variables = new ArrayList<>();
  private final Map<List<Long>, String> longStrings = new HashMap<>();
  private final Bytes rows;
  private int release;
  private int[] types = new int[0];
  private long rowsLeft;

  /** The labels and the long strings follow the rows, so the file is opened a second time. */
  StataCases(Bytes first, Source source) throws IOException {
    this.rows = first;
    List<List<String>> descriptions = readHead(first);
    try (Bytes again = first.over(source.open())) {
      readHead(again);
      again.skip(
          Math.multiplyExact(rowsLeft, Arrays.stream(types).mapToLong(StataCases::size).sum()));
      tags(again, "</data><strls>");
      readLongStrings(again);
      tags(again, "</strls><value_labels>");
      Map<String, Map<Object, String>> labels = readLabels(again);
      tags(again, "</value_labels></stata_dta>");
      for (int at = 0; at < types.length; at++) {
        variables.add(
            new Variable(
                descriptions.get(0).get(at),
                clock(descriptions.get(1).get(at)),
                labels.getOrDefault(descriptions.get(2).get(at), Map.of())));
      }
    }
  }

  private boolean isTagged() {
    return release >= 117;
  }

  private int nameSize() {
    return release >= 118 ? 129 : 33;
  }

  private void tags(Bytes in, String tags) throws IOException {
    Bytes.require(!isTagged() || in.text(tags.length()).equals(tags), tags);
  }

  /** Reads up to the rows. Gives the variables' names, their formats and their labels' names. */
  private List<List<String>> readHead(Bytes in) throws IOException {
    if (in.peek(1).equals("<")) {
      in.skip("<stata_dta><header><release>".length());
      release = NumberUtils.toInt(in.text(3));
    } else {
      release = (int) in.unsigned(1);
    }
    if (release < 113 || release > 119) {
      throw new IOException(
          "it has Stata's format "
              + release
              + ", and only 113 to 119 are read; save it with saveold, version(14)");
    }
    tags(in, "</release><byteorder>");
    byte order = in.take(3)[0];
    in.order = order == 'M' || order == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    tags(in, "</byteorder><K>");
    int indexSize = release == 119 ? 4 : 2;
    types = new int[Bytes.columns(in.unsigned(indexSize))];
    tags(in, "</K><N>");
    rowsLeft = in.unsigned(release >= 118 ? 8 : 4);
    tags(in, "</N><label>");
    in.skip(isTagged() ? in.unsigned(release >= 118 ? 2 : 1) : 81);
    tags(in, "</label><timestamp>");
    in.skip(isTagged() ? in.unsigned(1) : 18);
    tags(in, "</timestamp></header><map>");
    in.skip(isTagged() ? 14 * Long.BYTES : 0);
    tags(in, "</map><variable_types>");
    for (int at = 0; at < types.length; at++) {
      int type = (int) in.unsigned(isTagged() ? 2 : 1);
      types[at] = !isTagged() && type > 250 ? BYTE - (type - 251) : type;
      Bytes.require(size(types[at]) > 0, "a variable's type");
    }
    tags(in, "</variable_types><varnames>");
    List<String> names = forEachVariable(in, nameSize());
    tags(in, "</varnames><sortlist>");
    in.skip((types.length + 1L) * indexSize);
    tags(in, "</sortlist><formats>");
    List<String> formats = forEachVariable(in, release >= 118 ? 57 : release >= 114 ? 49 : 12);
    tags(in, "</formats><value_label_names>");
    List<String> labelNames = forEachVariable(in, nameSize());
    tags(in, "</value_label_names><variable_labels>");
    in.skip(types.length * (release >= 118 ? 321L : 81L));
    tags(in, "</variable_labels><characteristics>");
    while (isTagged() ? in.peek(4).equals("<ch>") : in.peek(1).compareTo("\0") > 0) {
      in.skip(isTagged() ? 4 : 1);
      in.skip(in.unsigned(4));
      tags(in, "</ch>");
    }
    in.skip(isTagged() ? 0 : 5);
    tags(in, "</characteristics><data>");
    return List.of(names, formats, labelNames);
  }

  private List<String> forEachVariable(Bytes in, int size) throws IOException {
    List<String> texts = new ArrayList<>();
    while (texts.size() < types.length) {
      texts.add(in.text(size));
    }
    return texts;
  }

  private static int size(int type) {
    return switch (type) {
      case DOUBLE, LONG_STRING -> 8;
      case FLOAT, LONG -> 4;
      case INT -> 2;
      case BYTE -> 1;
      default -> type <= LONGEST_FIXED_STRING ? type : 0;
    };
  }

  private static @Nullable Clock clock(String format) {
    String bare = format.replaceFirst("^%-?", "");
    return bare.startsWith("d")
        ? Clock.DAYS_FROM_1960
        : bare.length() > 1 && bare.startsWith("t") ? CLOCKS.get(bare.charAt(1)) : null;
  }

  private void readLongStrings(Bytes in) throws IOException {
    long room = Limits.HELD_BYTES;
    while (isTagged() && in.peek(3).equals("GSO")) {
      in.skip(3);
      List<Long> key = List.of(in.unsigned(4), in.unsigned(release == 117 ? 4 : 8));
      in.skip(1);
      long size = in.unsigned(4);
      room -= size;
      if (room < 0) {
        throw new IOException(
            "its long strings are past the limit of " + (Limits.HELD_BYTES >> 20) + " MiB");
      }
      longStrings.put(key, in.text(size));
    }
  }

  private Map<String, Map<Object, String>> readLabels(Bytes in) throws IOException {
    Map<String, Map<Object, String>> byName = new HashMap<>();
    while (isTagged() ? in.peek(5).equals("<lbl>") : !in.peek(1).isEmpty()) {
      tags(in, "<lbl>");
      in.skip(4);
      String name = in.text(nameSize());
      in.skip(3);
      long count = in.unsigned(4);
      long textSize = in.unsigned(4);
      ByteBuffer offsets = in.buffer(4 * count);
      ByteBuffer values = in.buffer(4 * count);
      byte[] text = in.take(textSize);
      Map<Object, String> labels = new HashMap<>();
      long decoded = 0;
      while (offsets.hasRemaining()) {
        int offset = offsets.getInt();
        Bytes.require(
            offset >= 0 && offset < text.length && decoded <= Limits.LINE_BYTES,
            "its value labels");
        String label = in.decode(text, offset);
        decoded += label.length();
        labels.put((double) values.getInt(), label);
      }
      byName.put(name, labels);
      tags(in, "</lbl>");
    }
    return byName;
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public Optional<Object[]> next() throws IOException {
    if (rowsLeft == 0) {
      return Optional.empty();
    }
    rowsLeft--;
    Object[] cells = new Object[types.length];
    for (int at = 0; at < cells.length; at++) {
      cells[at] = cell(types[at]);
    }
    return Optional.of(cells);
  }

  private Object cell(int type) throws IOException {
    return switch (type) {
      case BYTE -> below(rows.take(1)[0], 101);
      case INT -> below(rows.buffer(2).getShort(), 32_741);
      case LONG -> below(rows.integer(), 2_147_483_621);
      // By its shortest decimal, so that 78.6 does not become 78.59999847.
      case FLOAT ->
          below(Double.parseDouble(Float.toString(rows.buffer(4).getFloat())), 1.7014117e38);
      case DOUBLE -> below(rows.buffer(8).getDouble(), 0x1p1023);
      case LONG_STRING -> longString();
      default -> rows.text(type);
    };
  }

  /** The top of each type's range holds the missing values, from . to .z. */
  private static Object below(double value, double firstMissing) {
    return value < firstMissing ? value : "";
  }

  private String longString() throws IOException {
    int variableSize = release == 117 ? 4 : release == 118 ? 2 : 3;
    List<Long> key = List.of(rows.unsigned(variableSize), rows.unsigned(8 - variableSize));
    Bytes.require(key.get(0) == 0 || longStrings.containsKey(key), "a long string");
    return longStrings.getOrDefault(key, "");
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
