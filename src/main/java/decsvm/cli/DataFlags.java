package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.ReadOptions;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The flags that say how to read data files, shared by train, predict and evaluate. */
final class DataFlags {
  static final Flag DATA =
      Flag.several(
          "data", "PATH...", "CSV, LIBSVM, Parquet, ARFF or xlsx: files, folders or patterns");
  private static final Flag FORMAT =
      Flag.of("format", "NAME", "csv, libsvm, parquet, arff or xlsx (default: from the content)");
  private static final Flag ENCODING =
      Flag.of(
          "encoding",
          "NAME",
          "of text with no byte-order mark (default: UTF-8, or else Windows-1252)");
  private static final Flag SEPARATOR =
      Flag.of(
          "separator",
          "CHAR",
          "between cells; tab and space may be spelled out (default: from the content)");
  private static final Flag DECIMAL =
      Flag.of("decimal", "MARK", "point or comma (default: from the content)");
  private static final Flag HEADER =
      Flag.toggle("header", "the first row names the columns; --no-header says that it does not");
  private static final Flag ZERO_BASED = Flag.toggle("zero-based", "LIBSVM indices start at 0");

  private static final Flag SHEET =
      Flag.of("sheet", "NAME", "of a workbook (default: the first that has the named columns)");
  static final Flag MISSING =
      Flag.several(
          "missing",
          "TEXT,...",
          "what stands for a gap besides an empty cell, in place of "
              + String.join(" ", Gaps.USUAL.words()));

  private DataFlags() {}

  /** The command's own flags, between --data and the rest of these. */
  static List<Flag> around(Flag... own) {
    return Stream.of(
            Stream.of(DATA),
            Stream.of(own),
            Stream.of(FORMAT, ENCODING, SEPARATOR, DECIMAL, HEADER, ZERO_BASED, SHEET, MISSING))
        .flatMap(Function.identity())
        .toList();
  }

  /** The base and the gaps hold where the flags do not say. */
  static ReadOptions options(Arguments arguments, boolean zeroBased, Gaps gaps) {
    arguments.require(DATA);
    return new ReadOptions(
        arguments
            .parsed(
                FORMAT,
                Words.list(Words.choices(ReadOptions.Format.class)),
                word -> Words.choice(ReadOptions.Format.class, word))
            .orElse(null),
        arguments
            .parsed(ENCODING, "the name of a character set", name -> Charset.forName(name).name())
            .orElse(null),
        arguments.parsed(SEPARATOR, "one character", DataFlags::character).orElse(null),
        arguments
            .parsed(DECIMAL, "point or comma", mark -> ".,".charAt(".,".indexOf(character(mark))))
            .orElse(null),
        arguments.has(HEADER) ? arguments.isOn(HEADER) : null,
        arguments.has(ZERO_BASED) ? arguments.isOn(ZERO_BASED) : zeroBased,
        arguments.has(MISSING) ? Gaps.of(arguments.commaSeparated(MISSING)) : gaps,
        arguments.find(SHEET).orElse(null));
  }

  private static char character(String word) {
    String spelled =
        Map.of(
                "tab",
                "\t",
                "\\t",
                "\t",
                "space",
                " ",
                "comma",
                ",",
                "semicolon",
                ";",
                "point",
                ".",
                "dot",
                ".")
            .getOrDefault(word, word);
    if (spelled.length() != 1) {
      throw new BadInputException(word + " is not one character");
    }
    return spelled.charAt(0);
  }
}
