package decsvm.cli;

import decsvm.Words;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Mapping;
import decsvm.tables.readers.ReadOptions;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The flags that say how to read data files, shared by train, predict and evaluate. */
final class DataFlags {

  private DataFlags() {}

  /** The command's own flags, between --data and the rest of these. */
  static List<Option<?>> around(Option<?>... own) {
    return Stream.<Stream<Option<?>>>of(
            Stream.of(Options.DATA),
            Stream.of(own),
            Stream.of(
                Options.FORMAT,
                Options.ENCODING,
                Options.SEPARATOR,
                Options.DECIMAL,
                Options.HEADER,
                Options.ZERO_BASED,
                Options.SHEET,
                Options.MISSING,
                Options.MAPPING))
        .flatMap(Function.identity())
        .toList();
  }

  /** The base and the gaps hold where the flags do not say. */
  static ReadOptions options(Arguments arguments, boolean zeroBased, Gaps gaps) {
    return new ReadOptions(
        arguments
            .find(Options.FORMAT)
            .map(word -> Words.choice(ReadOptions.Format.class, word))
            .orElse(null),
        arguments.find(Options.ENCODING).map(Charset::name).orElse(null),
        arguments.find(Options.SEPARATOR).orElse(null),
        arguments.find(Options.DECIMAL).orElse(null),
        arguments.find(Options.HEADER).orElse(null),
        arguments.find(Options.ZERO_BASED).orElse(zeroBased),
        arguments.find(Options.MISSING).map(gaps::given).orElse(gaps),
        arguments.find(Options.SHEET).orElse(null),
        false);
  }

  static Mapping mapping(
      Arguments arguments, ReadOptions options, boolean needsAll, Session session) {
    return arguments
        .find(Options.MAPPING)
        .map(path -> Mapping.read(session.spark(), path, options.gaps(), needsAll, session::warn))
        .orElse(Mapping.NONE);
  }
}
