package decsvm.tables.readers;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.store.Storage;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * JSON lines, or an array of objects. Each key is a column, and a gap in a record that lacks it.
 */
record JsonSheet(TextFile file, List<String> columns) implements Sheet, Sheet.Piece {
  private static final Pattern START =
      Pattern.compile("\\s*(\\{\\s*[\"}]|\\[\\s*(\\{|]\\s*$|\\[\\s*[\"\\d-]))");
  private static final String SHAPE =
      "; give one flat object for each row, as pandas does with orient='records'";
  private static final JsonFactory JSON =
      new JsonFactory()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          // Python writes a missing number as NaN.
          .enable(
              com.fasterxml.jackson.core.json.JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS
                  .mappedFeature());

  static boolean fits(String head) {
    return START.matcher(head).lookingAt();
  }

  /** Reads the whole file, since the last record may have a new key. */
  static JsonSheet open(TextFile file, Storage storage) throws IOException {
    Set<String> keys = new LinkedHashSet<>();
    try (JsonParser parser = JSON.createParser(file.reader(storage))) {
      for (Optional<Map<String, String>> row = next(parser, file);
          row.isPresent();
          row = next(parser, file)) {
        keys.addAll(row.get().keySet());
        requireFew(keys, file);
      }
    }
    if (keys.isEmpty()) {
      throw new BadInputException(file.shownAs() + " has no rows");
    }
    return new JsonSheet(file, List.copyOf(keys));
  }

  private static void requireFew(Set<String> keys, TextFile file) {
    if (keys.size() > Limits.TABLE_COLUMNS) {
      throw new BadInputException(
          file.shownAs() + " has more than the limit of " + Limits.TABLE_COLUMNS + " columns");
    }
  }

  private static Optional<Map<String, String>> next(JsonParser parser, TextFile file)
      throws IOException {
    try {
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY && parser.getParsingContext().getParent().inRoot())) {
        token = parser.nextToken();
      }
      if (token == null) {
        return Optional.empty();
      }
      if (token != JsonToken.START_OBJECT) {
        throw new BadInputException(at(parser, file) + ": a record is not an object" + SHAPE);
      }
      Map<String, String> cells = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        JsonToken value = parser.nextToken();
        if (!value.isScalarValue()) {
          throw new BadInputException(
              at(parser, file) + ": " + Cells.quote(key) + " holds a list or an object" + SHAPE);
        }
        cells.put(key, value == JsonToken.VALUE_NULL ? "" : parser.getText());
        requireFew(cells.keySet(), file);
      }
      return Optional.of(cells);
    } catch (JsonProcessingException malformed) {
      throw new BadInputException(
          at(parser, file)
              + " is not valid JSON: "
              + String.valueOf(malformed.getOriginalMessage())
                  .replaceFirst("(?s)\\s*\\((for|start) .*", ""),
          malformed);
    } catch (CharacterCodingException malformed) {
      throw new BadInputException(file.shownAs() + Words.notIn(file.encoding()), malformed);
    }
  }

  private static String at(JsonParser parser, TextFile file) {
    return file.at(parser.currentLocation().getLineNr());
  }

  @Override
  public boolean isText() {
    return false;
  }

  @Override
  public List<Piece> pieces(Cutter cutter) {
    return List.of(this);
  }

  @Override
  public Iterator<Entry> entries(Storage storage) throws IOException {
    JsonParser parser = JSON.createParser(file.reader(storage));
    Cutter.closeWithTask(parser);
    return Sheet.numbered(
        () ->
            next(parser, file)
                .map(
                    cells ->
                        columns.stream()
                            .map(key -> cells.getOrDefault(key, ""))
                            .toArray(String[]::new)));
  }
}
