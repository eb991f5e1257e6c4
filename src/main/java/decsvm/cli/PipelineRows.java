package decsvm.cli;

import static org.apache.spark.sql.functions.col;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.ModelAccess;
import decsvm.output.export.FittedPipeline;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Gives each row of a table the vector that a saved pipeline's earlier stages make of it. */
final class PipelineRows {
  private static final List<String> ENTRY = List.of("decsvm_source", "decsvm_line", "decsvm_cells");
  private static final String VECTOR = "vector";
  private static final Set<String> READ_TEXT =
      Set.of("StringIndexerModel", "Tokenizer", "RegexTokenizer");

  private PipelineRows() {}

  /**
   * A column that some stage reads.
   *
   * @param at its place in the table, or -1 for the table's vectors
   * @param type as in training
   * @param levels those that a StringIndexer knows, which show whether training's reader trimmed
   */
  private record Wanted(String name, int at, String type, Set<String> levels)
      implements Serializable {
    /** As text that Spark casts to the type with no change. */
    @Nullable Object read(Entry row, Header header, Gaps gaps) {
      if (at < 0) {
        return row.vector();
      }
      String cell = row.cells()[at];
      if (type.equals("string") ? cell.isEmpty() : gaps.has(cell)) {
        return null;
      }
      if (!type.matches(".*int|float|double|decimal.*") || cell.matches("-?\\d+")) {
        return !levels.contains(cell) && levels.contains(cell.strip()) ? cell.strip() : cell;
      }
      double number = header.requireNumber(row, at);
      if (type.endsWith("int") && number != Math.rint(number)) {
        throw new BadInputException(
            header.at(row, at)
                + ": the pipeline was fitted to whole numbers here, and "
                + Cells.quote(cell)
                + " is none");
      }
      return type.endsWith("int") ? Long.toString((long) number) : Double.toString(number);
    }
  }

  static Table through(FittedPipeline pipeline, Table table, Gaps gaps, Session session) {
    Header header = table.header();
    DeCSVMModel model = pipeline.model();
    List<String> names = ModelAccess.inputs(model).featureNames();
    if (pipeline.stages().isEmpty() && (header.hasVectors() || names.isEmpty())) {
      return table;
    }
    List<Transformer> stages =
        pipeline.stages().isEmpty()
            ? List.of(
                new VectorAssembler()
                    .setInputCols(names.toArray(String[]::new))
                    .setOutputCol(model.getFeaturesCol()))
            : pipeline.stages();
    Dataset<Row> rows = frame(table, wanted(stages, pipeline, header), gaps, session);
    for (Transformer stage : stages) {
      if (FittedPipeline.columns(stage, "handleInvalid").contains("skip")) {
        session.warn(
            "the pipeline's "
                + stage.getClass().getSimpleName()
                + " leaves out rows that it cannot read, since its handleInvalid is skip");
      }
      rows =
          stage instanceof SQLTransformer sql
              ? query(sql, rows, pipeline, session)
              : stage.transform(rows);
    }
    return new Table(
        new Header(
            header.columns(),
            header.named(),
            true,
            header.sources(),
            header.hints(),
            header.firstRows(),
            header.valueLabels()),
        rows.select(model.getFeaturesCol(), ENTRY.toArray(String[]::new))
            .toJavaRDD()
            .mapPartitions(PipelineRows::entries),
        table.files());
  }

  /**
   * The query may drop or reorder rows and columns, but each row must still say which line it was.
   */
  private static Dataset<Row> query(
      SQLTransformer stage, Dataset<Row> rows, FittedPipeline pipeline, Session session) {
    String label = pipeline.preparation().labels().column();
    Dataset<Row> given =
        List.of(rows.columns()).contains(label)
            ? rows
            : rows.withColumn(label, org.apache.spark.sql.functions.lit(null));
    if (stage.getStatement().matches("(?is).*\\b(where|limit|join)\\b.*")) {
      session.warn("the pipeline's SQLTransformer may leave out rows, which then get no score");
    }
    try {
      Dataset<Row> result = stage.transform(given);
      if (!List.of(result.columns()).containsAll(ENTRY)) {
        result =
            new SQLTransformer()
                .setStatement(
                    stage
                        .getStatement()
                        .replaceFirst(
                            "(?i)\\bselect\\b", "SELECT " + String.join(", ", ENTRY) + ","))
                .transform(given);
      }
      return result.drop(label).orderBy(ENTRY.get(0), ENTRY.get(1));
    } catch (Exception failure) {
      throw new BadInputException(
          "the pipeline's SQLTransformer cannot run row by row on this table: "
              + String.valueOf(failure.getMessage()).lines().findFirst().orElse(""),
          failure);
    }
  }

  private static List<Wanted> wanted(
      List<Transformer> stages, FittedPipeline pipeline, Header header) {
    Map<String, String> known = ModelAccess.inputs(pipeline.model()).columnTypes();
    Map<String, String> types = new LinkedHashMap<>();
    // StringIndexer passes over a label that is absent.
    Set<String> made = new HashSet<>(Set.of(pipeline.preparation().labels().column()));
    boolean queried = false;
    for (Transformer stage : stages) {
      if (stage instanceof SQLTransformer sql) {
        queried = true;
        for (String name : header.columns()) {
          if (!made.contains(name)
              && Pattern.compile("(?i)(?<!\\w)" + Pattern.quote(name) + "(?!\\w)")
                  .matcher(sql.getStatement())
                  .find()) {
            types.putIfAbsent(name, known.getOrDefault(name, "double"));
          }
        }
      }
      boolean mayBeMade = queried;
      List<String> read = FittedPipeline.columns(stage, "inputCol");
      String usual = READ_TEXT.contains(stage.getClass().getSimpleName()) ? "string" : "double";
      (read.isEmpty()
              ? known.keySet().stream().filter(name -> header.find(name) >= 0)
              : read.stream())
          .filter(name -> !made.contains(name) && !(mayBeMade && header.find(name) < 0))
          .forEach(name -> types.putIfAbsent(name, known.getOrDefault(name, usual)));
      made.addAll(FittedPipeline.columns(stage, "outputCol"));
    }
    List<String> absent = types.keySet().stream().filter(name -> header.find(name) < 0).toList();
    if (absent.size() > 1
        || (absent.size() == 1 && (!header.hasVectors() || known.containsKey(absent.get(0))))) {
      throw new BadInputException(
          header.sources().get(0).shownAs()
              + " lacks columns that the model needs: "
              + Words.list(absent));
    }
    Set<Integer> used = types.keySet().stream().map(header::find).collect(Collectors.toSet());
    header.requireEverywhere(used::contains);
    Map<String, Set<String>> levels = new HashMap<>();
    for (Transformer stage : stages) {
      for (int at = 0;
          stage instanceof StringIndexerModel indexer && at < indexer.labelsArray().length;
          at++) {
        levels.put(
            FittedPipeline.columns(stage, "inputCol").get(at), Set.of(indexer.labelsArray()[at]));
      }
    }
    return types.entrySet().stream()
        .map(
            each ->
                new Wanted(
                    each.getKey(),
                    header.find(each.getKey()),
                    absent.contains(each.getKey()) ? VECTOR : each.getValue(),
                    levels.getOrDefault(each.getKey(), Set.of())))
        .toList();
  }

  private static Dataset<Row> frame(Table table, List<Wanted> wanted, Gaps gaps, Session session) {
    StructType schema =
        new StructType()
            .add(ENTRY.get(0), "int")
            .add(ENTRY.get(1), "long")
            .add(ENTRY.get(2), "array<string>");
    List<Column> typed = new ArrayList<>(ENTRY.stream().map(name -> col(name)).toList());
    for (Wanted column : wanted) {
      String name = "cell" + typed.size();
      schema = schema.add(name, column.at() < 0 ? SQLDataTypes.VectorType() : DataTypes.StringType);
      typed.add((column.at() < 0 ? col(name) : col(name).cast(column.type())).as(column.name()));
    }
    Header header = table.header();
    JavaRDD<Row> rows =
        table
            .rows()
            .map(
                row -> {
                  if (row.isTotals()) {
                    throw new BadInputException(
                        header.at(row) + " is a row of totals, which a pipeline cannot score");
                  }
                  List<@Nullable Object> cells =
                      new ArrayList<>(List.of(row.source(), row.line(), row.cells()));
                  wanted.forEach(column -> cells.add(column.read(row, header, gaps)));
                  return RowFactory.create(cells.toArray());
                });
    return session.spark().createDataFrame(rows, schema).select(typed.toArray(Column[]::new));
  }

  /** A stage's complaint about a row is the user's to mend, and needs no stack trace. */
  private static Iterator<Entry> entries(Iterator<Row> rows) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        try {
          return rows.hasNext();
        } catch (Exception failure) {
          if (failure instanceof SparkThrowable) {
            throw new BadInputException(
                "the pipeline cannot score a row: "
                    + ExceptionUtils.getRootCause(failure).getMessage(),
                failure);
          }
          throw failure;
        }
      }

      @Override
      public Entry next() {
        Row row = rows.next();
        return new Entry(
            row.getInt(1),
            row.getLong(2),
            row.<String>getList(3).toArray(String[]::new),
            (Vector) row.get(0));
      }
    };
  }
}
