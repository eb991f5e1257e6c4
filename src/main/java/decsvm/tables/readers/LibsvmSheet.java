package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Limits;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.ml.linalg.SparseVector;

/** A label, then index:value pairs in any order. */
record LibsvmSheet(TextFile file, boolean zeroBased) implements Sheet, Cutter.Parser {
  private static final Pattern OPENING =
      Pattern.compile(
          "\\s*(?:[^\\s,;:\"]+\\s+)?(?:qid|-?\\d+):[^\\s:,;]*(?:\\s+\\d+:.*|\\s*(?:#.*)?)");
  private static final Pattern SCIENTIFIC =
      Pattern.compile("[+-]?(?:\\d++\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");

  /** Most lines that have more than a label must open as LIBSVM does. */
  static boolean fits(List<TextFile.Line> sample) {
    List<String> lines =
        sample.stream()
            .map(line -> content(line.text()))
            .filter(text -> !text.isEmpty() && !SCIENTIFIC.matcher(text).matches())
            .toList();
    return 2 * lines.stream().filter(text -> OPENING.matcher(text).matches()).count()
        > lines.size();
  }

  private static String content(String line) {
    int comment = line.indexOf('#');
    return (comment < 0 ? line : line.substring(0, comment)).replace('\u00a0', ' ').strip();
  }

  @Override
  public List<String> columns() {
    return List.of("label");
  }

  @Override
  public boolean hasVectors() {
    return true;
  }

  @Override
  public List<Piece> pieces(Cutter cutter) {
    return cutter.lines(file, this);
  }

  @Override
  public Iterator<Entry> entries(Iterator<TextFile.Line> lines) {
    return IteratorUtils.transformedIterator(
        IteratorUtils.filteredIterator(lines, line -> !content(line.text()).isEmpty()),
        line -> parse(line));
  }

  private Entry parse(TextFile.Line line) {
    StringTokenizer tokens = new StringTokenizer(content(line.text()), " \t\f\u000b");
    int most = tokens.countTokens();
    // Index and position in one long, so that one sort orders both.
    long[] order = new long[most];
    double[] written = new double[most];
    String label = "";
    int count = 0;
    for (int at = 0; at < most; at++) {
      String token = tokens.nextToken();
      int colon = token.indexOf(':');
      if (colon < 0 && at == 0) {
        label = token;
      } else if (colon < 0) {
        throw fault(line, Cells.quote(token) + " is not index:value");
      } else if (!token.startsWith("qid:")) {
        written[count] = value(line, token, token.substring(colon + 1));
        order[count] = index(line, token.substring(0, colon)) << Integer.SIZE | count;
        count++;
      }
    }
    Arrays.sort(order, 0, count);
    int[] indices = new int[count];
    double[] values = new double[count];
    for (int at = 0; at < count; at++) {
      indices[at] = (int) (order[at] >> Integer.SIZE);
      values[at] = written[(int) order[at]];
      if (at > 0 && indices[at] == indices[at - 1]) {
        throw fault(line, "index " + (indices[at] + (zeroBased ? 0 : 1)) + " is repeated");
      }
    }
    return new Entry(
        0,
        line.number(),
        new String[] {label},
        new SparseVector(count == 0 ? 0 : indices[count - 1] + 1, indices, values));
  }

  private long index(TextFile.Line line, String text) {
    if (text.isEmpty() || NumberStyle.pastDigits(text, 0) < text.length()) {
      throw fault(line, "the index " + Cells.quote(text) + " is not a whole number of 0 or more");
    }
    long index = (text.length() > 18 ? Long.MAX_VALUE : Long.parseLong(text)) - (zeroBased ? 0 : 1);
    if (index < 0) {
      throw fault(
          line,
          "index 0, but LIBSVM indices start at 1; pass --zero-based if this file's start at 0");
    }
    if (index >= Limits.FEATURES) {
      throw fault(line, "index " + text + " is past the limit of " + Limits.FEATURES + " features");
    }
    return index;
  }

  private double value(TextFile.Line line, String token, String text) {
    double value =
        NumberStyle.isPlain(text) || SCIENTIFIC.matcher(text).matches()
            ? NumberStyle.POINT.parse(text)
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw fault(line, "the value in " + Cells.quote(token) + " is not a finite number");
    }
    return value;
  }

  private BadInputException fault(TextFile.Line line, String cause) {
    return new BadInputException(file.at(line.number()) + ": " + cause);
  }
}
