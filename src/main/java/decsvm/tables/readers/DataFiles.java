package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** Joins files of any formats into one table, matching their columns by name. */
public final class DataFiles {
  private final JavaSparkContext spark;
  private final Storage storage;
  private final ReadOptions options;
  private final Consumer<String> notes;

  /**
   * @param notes hears of everything that is skipped or assumed
   */
  public DataFiles(SparkSession spark, ReadOptions options, Consumer<String> notes) {
    this.spark = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.storage = new Storage(spark.sparkContext().hadoopConfiguration());
    this.options = options;
    this.notes = notes;
  }

  /** Whether a file of this name is not read where it lies in a folder. */
  public static boolean passesOver(String name) {
    return Listing.isHidden(name) || !Listing.holdsData(name, false, name, note -> {});
  }

  /** Columns that flags or a model name help to tell a header. */
  public Table open(List<String> paths, Collection<String> expectedNames) {
    return open(paths, expectedNames, Mapping.NONE, new ValueLabels());
  }

  /**
   * The same, with each file's columns as the mapping makes them, and their codes as the labels do.
   */
  public Table open(
      List<String> paths, Collection<String> expectedNames, Mapping mapping, ValueLabels labels) {
    Table table =
        open(
            paths,
            Stream.concat(expectedNames.stream(), mapping.sources()).toList(),
            mapping,
            labels,
            false);
    mapping.warnOfIdleValues(table, notes);
    return table;
  }

  Table open(
      List<String> paths,
      Collection<String> expectedNames,
      Mapping mapping,
      ValueLabels labels,
      boolean allRowsCount) {
    List<DataFile> files;
    try {
      files = Listing.of(paths, storage, notes);
    } catch (IOException | IllegalArgumentException failure) {
      throw new DataFile("", Words.list(paths), 0, Map.of()).unreadable(failure);
    }
    Opening opening =
        new Opening(
            storage,
            options,
            expectedNames.stream().map(Cells::key).collect(Collectors.toSet()),
            notes,
            allRowsCount);
    List<Sheet> sheets = new ArrayList<>();
    for (DataFile file : files) {
      try {
        sheets.add(Formats.open(file, opening));
      } catch (IOException | RuntimeException failure) {
        throw file.unreadable(failure);
      }
    }
    List<Sheet> mapped = mapping.apply(sheets, notes);
    labels.decide(mapped, options.gaps(), notes);
    return join(
        files,
        mapped.stream().map(sheet -> Mapping.named(sheet, labels, options.gaps())).toList(),
        labels);
  }

  private Table join(List<DataFile> files, List<Sheet> sheets, ValueLabels labels) {
    Names names = new Names(sheets.stream().map(Sheet::columns).toList());
    Map<String, String> columns = new LinkedHashMap<>();
    Map<String, Header.Hint> hints = new HashMap<>();
    sheets.forEach(
        sheet -> sheet.columns().forEach(name -> columns.putIfAbsent(names.key(name), name)));
    files.forEach(
        file -> file.keys().keySet().forEach(name -> columns.putIfAbsent(names.key(name), name)));
    sheets.forEach(
        sheet ->
            sheet
                .hints()
                .forEach(
                    (name, hint) -> hints.put(columns.getOrDefault(names.key(name), name), hint)));
    Map<String, Map<String, String>> valueLabels = new TreeMap<>();
    columns.values().stream()
        .filter(name -> !labels.of(name).isEmpty())
        .forEach(name -> valueLabels.put(name, labels.of(name)));
    valueLabels.forEach(
        (name, words) -> {
          if (!words.values().stream().allMatch(options.gaps()::has)) {
            hints.put(name, Header.Hint.CODES);
          }
        });
    Cutter cutter = new Cutter(spark, storage);
    List<String> sites = Listing.sites(files);
    List<Header.Source> sources = new ArrayList<>();
    List<Task> tasks = new ArrayList<>();
    for (int source = 0; source < files.size(); source++) {
      DataFile file = files.get(source);
      Sheet sheet = sheets.get(source);
      if (sheet.hasVectors() != sheets.get(0).hasVectors()
          || sheet.named() != sheets.get(0).named()) {
        throw new BadInputException(
            "the files differ in their columns: only one of "
                + files.get(0).shownAs()
                + " and "
                + file.shownAs()
                + " has "
                + (sheet.hasVectors() != sheets.get(0).hasVectors()
                    ? "feature vectors"
                    : "a header"));
      }
      int[] order = order(file, sheet, columns.keySet(), names);
      Set<Integer> lacks =
          IntStream.range(0, order.length)
              .filter(at -> order[at] < 0)
              .boxed()
              .collect(Collectors.toSet());
      sources.add(
          new Header.Source(
              file.shownAs(), sites.get(source), sheet.isText(), sheet.numbers(), lacks));
      for (Sheet.Piece piece : sheet.pieces(cutter)) {
        tasks.add(new Task(file, source, piece, order, sheet.columns().size()));
      }
    }
    if (tasks.isEmpty()) {
      throw new BadInputException(files.get(0).shownAs() + " has no rows");
    }
    SerializableConfiguration conf = cutter.conf();
    return new Table(
        new Header(
            List.copyOf(columns.values()),
            sheets.get(0).named(),
            sheets.get(0).hasVectors(),
            sources,
            hints,
            sheets.get(0).firstRows(),
            valueLabels),
        cutter
            .spread(tasks)
            .flatMap(task -> task.entries(new Storage(conf.value())))
            .setName("rows of " + files.get(0).shownAs()),
        new Originals(files, sheets.stream().map(Sheet::parquetColumns).toList()));
  }

  /** Where each of the table's columns is among the file's own and then its keys, or -1. */
  private static int[] order(DataFile file, Sheet sheet, Set<String> columns, Names names) {
    Map<String, Integer> places = new HashMap<>();
    for (String name : sheet.columns()) {
      if (places.put(names.key(name), places.size()) != null) {
        throw new BadInputException(file.shownAs() + " has two columns named " + Cells.quote(name));
      }
    }
    int next = places.size();
    for (String key : file.keys().keySet()) {
      places.putIfAbsent(names.key(key), next++);
    }
    return columns.stream().mapToInt(key -> places.getOrDefault(key, -1)).toArray();
  }

  private record Task(DataFile file, int source, Sheet.Piece piece, int[] order, int width)
      implements Serializable {
    Iterator<Entry> entries(Storage storage) {
      String[] keys = file.keys().values().toArray(String[]::new);
      Iterator<Entry> rows = guarded(() -> piece.entries(storage));
      return new Iterator<>() {
        @Override
        public boolean hasNext() {
          return guarded(rows::hasNext);
        }

        @Override
        public Entry next() {
          Entry row = guarded(rows::next);
          String[] cells = new String[row.isTotals() ? 0 : order.length];
          for (int at = 0; at < cells.length; at++) {
            cells[at] =
                order[at] < 0
                    ? ""
                    : order[at] < width ? row.cells()[order[at]] : keys[order[at] - width];
          }
          return new Entry(source, row.line(), cells, row.vector());
        }
      };
    }

    private <T> T guarded(Callable<T> reading) {
      try {
        return reading.call();
      } catch (Exception failure) {
        throw file.unreadable(failure);
      }
    }
  }
}
