package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.commons.collections4.IteratorUtils;

/**
 * Weka's format: attributes by name, and then rows that are dense or sparse.
 *
 * @param omitted each attribute's value where a sparse row leaves it out
 * @param weighted whether the rows' own weights make a last column
 */
record ArffSheet(
    TextFile file,
    List<String> columns,
    Map<String, Header.Hint> hints,
    List<String> omitted,
    long firstLine,
    boolean weighted)
    implements Sheet, Cutter.Parser {
  private static final String WEIGHTS = "instance weight";
  private static final Token OPEN = new Token("{", false);
  private static final Token CLOSE = new Token("}", false);
  private static final Token COMMA = new Token(",", false);

  private record Token(String text, boolean quoted) {
    boolean isValue() {
      return !equals(OPEN) && !equals(CLOSE) && !equals(COMMA);
    }
  }

  private static boolean isContent(TextFile.Line line) {
    return !line.text().isBlank() && !line.text().stripLeading().startsWith("%");
  }

  static boolean fits(List<TextFile.Line> sample) {
    return sample.stream()
        .filter(ArffSheet::isContent)
        .limit(1)
        .anyMatch(line -> Cells.key(line.text()).startsWith("@relation"));
  }

  static ArffSheet open(TextFile file, Opening opening) throws IOException {
    List<String> columns = new ArrayList<>();
    List<String> omitted = new ArrayList<>();
    Map<String, Header.Hint> hints = new HashMap<>();
    try (TextFile.Lines lines = file.new Lines(opening.storage(), 0, Long.MAX_VALUE, 1)) {
      while (lines.hasNext() && columns.size() <= Limits.TABLE_COLUMNS) {
        TextFile.Line line = lines.next();
        String start = Cells.key(line.text());
        if (start.startsWith("@data") && !columns.isEmpty()) {
          boolean weighted = false;
          while (lines.hasNext() && !weighted) {
            TextFile.Line row = lines.next();
            weighted = row.text().indexOf('{', 1) > 0 && tokens(row, file).lastIndexOf(OPEN) > 0;
          }
          if (weighted) {
            columns.add(WEIGHTS);
            hints.put(WEIGHTS, Header.Hint.WEIGHTS);
            opening
                .notes()
                .accept(
                    file.shownAs()
                        + " gives its rows weights, which are read as the column "
                        + Cells.quote(WEIGHTS));
          }
          return new ArffSheet(file, columns, hints, omitted, line.number() + 1, weighted);
        }
        if (start.startsWith("@attribute")) {
          List<Token> tokens = tokens(line, file);
          String type = tokens.size() < 3 ? "" : Cells.key(tokens.get(2).text());
          if (type.isEmpty() || type.equals("relational")) {
            throw new BadInputException(
                file.at(line.number())
                    + (type.isEmpty()
                        ? ": an attribute needs a name and a type"
                        : ": a relational attribute holds a table in each cell; flatten it first"));
          }
          String name = Cells.tidy(tokens.get(1).text());
          columns.add(name);
          omitted.add(
              type.equals("{") && tokens.size() > 3
                  ? values(tokens.subList(3, tokens.size()), true).get(0)
                  : type.equals("string") ? "" : "0");
          if (type.matches("\\{|string|date")) {
            hints.put(name, type.equals("date") ? Header.Hint.DATES : Header.Hint.CODES);
          }
        }
      }
    }
    throw new BadInputException(
        file.shownAs()
            + " needs 1 to "
            + Limits.TABLE_COLUMNS
            + " @attribute lines and then @data, as ARFF has");
  }

  /** Up to a comment, with either kind of quote, in which a backslash escapes. */
  private static List<Token> tokens(TextFile.Line line, TextFile file) {
    String text = line.text();
    List<Token> tokens = new ArrayList<>();
    for (int at = 0; at < text.length() && text.charAt(at) != '%'; ) {
      char first = text.charAt(at++);
      StringBuilder word = new StringBuilder();
      if (first == '\'' || first == '"') {
        for (; at < text.length() && text.charAt(at) != first; at++) {
          boolean escaped = text.charAt(at) == '\\' && at + 1 < text.length();
          word.append(
              !escaped
                  ? text.charAt(at)
                  : "nrt".indexOf(text.charAt(++at)) >= 0 ? ' ' : text.charAt(at));
        }
        if (at++ == text.length()) {
          throw new BadInputException(
              file.at(line.number()) + ": a quote is opened and never closed");
        }
        tokens.add(new Token(word.toString(), true));
      } else if (first > ' ') {
        word.append(first);
        // A percent sign inside a word, as in 10%, starts no comment.
        while ("{},".indexOf(first) < 0
            && at < text.length()
            && text.charAt(at) > ' '
            && "{},".indexOf(text.charAt(at)) < 0) {
          word.append(text.charAt(at++));
        }
        tokens.add(new Token(word.toString(), false));
      }
    }
    return tokens;
  }

  /**
   * @param byCommas whether only commas part the values; otherwise spaces do too
   */
  private static List<String> values(List<Token> tokens, boolean byCommas) {
    List<String> values = new ArrayList<>(byCommas ? List.of("") : List.of());
    for (Token token : tokens) {
      String value = token.equals(new Token("?", false)) ? "" : token.text();
      if (byCommas && token.isValue()) {
        values.set(values.size() - 1, (values.get(values.size() - 1) + " " + value).strip());
      } else if (byCommas ? token.equals(COMMA) : token.isValue()) {
        values.add(byCommas ? "" : value);
      }
    }
    return values;
  }

  @Override
  public List<Piece> pieces(Cutter cutter) {
    return cutter.lines(file, this);
  }

  @Override
  public Iterator<Entry> entries(Iterator<TextFile.Line> lines) {
    return IteratorUtils.transformedIterator(
        IteratorUtils.filteredIterator(
            lines, line -> line.number() >= firstLine && isContent(line)),
        this::parse);
  }

  private Entry parse(TextFile.Line line) {
    List<Token> all = tokens(line, file);
    int weightAt = all.lastIndexOf(OPEN) > 0 ? all.lastIndexOf(OPEN) : all.size();
    List<Token> tokens =
        all.subList(
            0,
            weightAt < all.size() && all.get(weightAt - 1).equals(COMMA) ? weightAt - 1 : weightAt);
    List<String> cells = values(tokens, false);
    cells =
        !tokens.isEmpty() && tokens.get(0).equals(OPEN)
            ? filledIn(cells, tokens, line)
            : values(tokens, true).size() == omitted.size() ? values(tokens, true) : cells;
    if (cells.size() != omitted.size()) {
      throw new BadInputException(
          file.at(line.number())
              + " has "
              + cells.size()
              + " cells, but the table has "
              + omitted.size()
              + " columns");
    }
    if (weighted) {
      cells.add(weightAt + 1 < all.size() ? all.get(weightAt + 1).text() : "1");
    }
    return new Entry(0, line.number(), cells.toArray(String[]::new), null);
  }

  private List<String> filledIn(List<String> pairs, List<Token> tokens, TextFile.Line line) {
    List<String> cells = new ArrayList<>(omitted);
    for (int at = 0; at < pairs.size(); at += 2) {
      if (at + 1 == pairs.size()
          || !pairs.get(at).matches("\\d{1,9}")
          || Integer.parseInt(pairs.get(at)) >= cells.size()) {
        throw new BadInputException(
            file.at(line.number())
                + ": "
                + Cells.quote(pairs.get(at))
                + " is not an attribute's number and a value");
      }
      cells.set(Integer.parseInt(pairs.get(at)), pairs.get(at + 1));
    }
    if (!tokens.contains(CLOSE)) {
      throw new BadInputException(file.at(line.number()) + ": a sparse row is cut short");
    }
    return cells;
  }
}
