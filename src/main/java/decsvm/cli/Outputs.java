package decsvm.cli;

import decsvm.BadInputException;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.store.Storage;
import decsvm.tables.readers.DataFiles;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * Checks, before any work, that an output can be written, and would replace none of the command's
 * inputs.
 */
public record Outputs(Arguments arguments, Storage storage) {
  private static final List<Option<?>> INPUTS =
      List.of(
          Options.DATA,
          Options.TEST,
          Options.DICTIONARY,
          Options.MAPPING,
          Options.EDGES_FILE,
          Options.OUTAGES_FILE,
          Options.CONFIG,
          Options.STUDY,
          Options.KEY,
          Options.SECRET,
          Options.MODEL);

  public Path file(Option<String> flag) throws IOException {
    return file(arguments.get(flag), flag);
  }

  /** The flag is the one that names it. */
  public Path file(String typed, Option<String> flag) throws IOException {
    Path path = checked(typed, flag);
    if (storage.exists(path)
        && storage.of(path).getFileStatus(path).isDirectory()
        && !storage.exists(new Path(path, "_SUCCESS"))) {
      throw new BadInputException(typed + " is a folder; name a file to write");
    }
    return path;
  }

  Path folder(Option<String> flag) throws IOException {
    return checked(arguments.get(flag), flag);
  }

  private Path checked(String typed, Option<String> flag) throws IOException {
    Path path = storage.of(Storage.path(typed)).makeQualified(Storage.path(typed));
    requireNoInput(typed, flag);
    if (storage.exists(path) && !arguments.get(Options.OVERWRITE)) {
      throw new BadInputException(typed + " already exists; pass --overwrite to replace it");
    }
    storage.requireWritable(path);
    return path;
  }

  /** An output may not be an input, hold one, or be a file that is read within one. */
  void requireNoInput(String typed, Option<String> flag) throws IOException {
    Path path = Storage.path(typed);
    String output = storage.resolved(path);
    boolean couldBeRead = storage.exists(path) && !DataFiles.passesOver(path.getName());
    for (Option<?> option :
        INPUTS.stream().filter(each -> !each.equals(flag) && arguments.has(each)).toList()) {
      for (Path given : paths(option)) {
        for (Path match : storage.matches(given)) {
          String input = storage.resolved(match);
          if (input.startsWith(output) || (couldBeRead && output.startsWith(input))) {
            throw new BadInputException(
                typed
                    + " is also the input --"
                    + option.name()
                    + ", or overlaps it; write somewhere else");
          }
        }
      }
    }
  }

  private List<Path> paths(Option<?> option) {
    if (option.equals(Options.MODEL)) {
      return Stream.of("metadata", "data", "stages", "preparation.json")
          .map(part -> new Path(Storage.path(arguments.get(Options.MODEL)), part))
          .toList();
    }
    return Type.typed(Type.toParam(arguments.get(option))).stream()
        .map(
            given ->
                Storage.path(option.equals(Options.SECRET) ? given.replaceFirst(".*=", "") : given))
        .toList();
  }
}
