package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.report.Json;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.tables.simulate.Generator;
import decsvm.tables.simulate.SparseDesign;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Writes rows from the paper's generator, and prints the true coefficients. */
final class Simulate implements Command {
  private static final List<ReadOptions.Format> WRITTEN =
      List.of(ReadOptions.Format.CSV, ReadOptions.Format.LIBSVM, ReadOptions.Format.PARQUET);
  private static final Option<String> OUTPUT =
      Option.flag("output", Type.TEXT, "PATH", null, "where to write the rows");
  private static final Option<ReadOptions.Format> FORMAT =
      Option.flag(
          "format",
          Type.choice(ReadOptions.Format.class).where(WRITTEN::contains),
          "NAME",
          null,
          "csv, libsvm or parquet (default: from the output's ending, or csv)");
  private static final Option<Integer> NODES =
      Option.flag("num-nodes", Type.COUNT, "M", 10, "the number of sites");
  private static final Option<Integer> ROWS =
      Option.flag("rows-per-node", Type.COUNT, "N", 200, "the rows at each");
  private static final Option<Integer> FEATURES =
      Option.flag("features", Type.COUNT, "P", 100, "the number of features");
  private static final Option<Integer> INFORMATIVE =
      Option.flag("informative", Type.COUNT, "S", null, "how many of them matter (default: 10)");
  private static final Option<Double> MU =
      Option.flag("mu", Type.NUMBER, "X", 0.4, "their mean in the positive class");
  private static final Option<Double> RHO =
      Option.flag("rho", Type.NUMBER, "X", 0.5, "the correlation of adjacent features");
  private static final Option<Double> FLIP =
      Option.flag("flip", Type.NUMBER, "X", 0.01, "the chance that a label is reversed");
  private static final Option<Integer> NON_ZEROS =
      Option.flag(
          "non-zeros",
          Type.COUNT,
          "K",
          null,
          "draw the benchmark's sparse rows instead, with K values each");
  private static final Option<String> GRAPH =
      Option.flag(
          "edges", Type.TEXT, "FILE", null, "also write a connected random graph over the sites");
  private static final Option<Double> EDGE_PROBABILITY =
      Option.flag("edge-probability", Type.NUMBER, "X", 0.5, "the chance of each of its edges");
  private static final Option<Long> SEED = Option.flag("seed", Type.LONG, "N", 0L, "the seed");

  @Override
  public String usage() {
    return "simulate --output PATH";
  }

  @Override
  public String purpose() {
    return "Draw the paper's simulated data, and print its true coefficients.";
  }

  @Override
  public List<Option<?>> flags() {
    return List.of(
        OUTPUT,
        FORMAT,
        NODES,
        ROWS,
        FEATURES,
        INFORMATIVE,
        MU,
        RHO,
        FLIP,
        NON_ZEROS,
        GRAPH,
        EDGE_PROBABILITY,
        SEED,
        Options.OVERWRITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    int features = arguments.get(FEATURES);
    int nodes = arguments.get(NODES);
    if (nodes > Limits.NODES) {
      throw new BadInputException(
          "the limit is " + Limits.NODES + " nodes, but --num-nodes is " + nodes);
    }
    int rowsEach = arguments.get(ROWS);
    long seed = arguments.get(SEED);
    Generator design =
        arguments.has(NON_ZEROS)
            ? new SparseDesign(features, arguments.get(NON_ZEROS))
            : new GaussianDesign(
                features,
                arguments.find(INFORMATIVE).orElse(Math.min(10, features)),
                arguments.get(MU),
                arguments.get(RHO),
                arguments.get(FLIP));
    Path output = session.outputs(arguments).file(OUTPUT);
    ReadOptions.Format format =
        arguments
            .find(FORMAT)
            .orElse(
                Output.isParquet(output)
                    ? ReadOptions.Format.PARQUET
                    : output.getName().matches(".*\\.(libsvm|svm)")
                        ? ReadOptions.Format.LIBSVM
                        : ReadOptions.Format.CSV);
    ObjectNode result =
        Json.object()
            .put("rows", (long) nodes * rowsEach)
            .put("features", features)
            .put("nodes", nodes);
    if (design instanceof GaussianDesign gaussian) {
      double[] truth = gaussian.truth();
      ObjectNode slopes = result.put("intercept", truth[0]).putObject("coefficients");
      IntStream.rangeClosed(1, gaussian.informative())
          .forEach(j -> slopes.put((format == ReadOptions.Format.LIBSVM ? "" : "x") + j, truth[j]));
    }
    if (arguments.has(GRAPH)) {
      Network network =
          Topology.ERDOS_RENYI.connect(
              Network.numberedNames(nodes), arguments.get(EDGE_PROBABILITY), seed);
      session.write(
          session.outputs(arguments).file(GRAPH),
          network.edges().stream()
              .map(edge -> String.join(" ", edge) + "\n")
              .collect(Collectors.joining()));
    }
    write(design.frame(session.spark(), nodes, rowsEach, seed), features, format, output, session);
    session.print(result + "\n");
  }

  private static void write(
      Dataset<Row> rows, int features, ReadOptions.Format format, Path output, Session session)
      throws IOException {
    if (format == ReadOptions.Format.PARQUET) {
      Output.parquet(rows, output, session);
    } else if (format == ReadOptions.Format.LIBSVM) {
      Output.text("", rows.toJavaRDD().map(Simulate::libsvmLine), output, session);
    } else if (features + 2 > Limits.TABLE_COLUMNS) {
      throw new BadInputException(
          "a table has at most "
              + Limits.TABLE_COLUMNS
              + " columns; use --format libsvm or parquet");
    } else {
      String header =
          IntStream.rangeClosed(1, features)
              .mapToObj(j -> "x" + j)
              .collect(Collectors.joining(",", "site,label,", "\n"));
      Output.text(header, rows.toJavaRDD().map(Simulate::csvLine), output, session);
    }
  }

  private static String csvLine(Row row) {
    return Arrays.stream(row.<Vector>getAs(2).toArray())
        .mapToObj(Simulate::rounded)
        .collect(Collectors.joining(",", row.getInt(0) + "," + (int) row.getDouble(1) + ",", "\n"));
  }

  private static String libsvmLine(Row row) {
    SparseVector features = row.<Vector>getAs(2).toSparse();
    return IntStream.range(0, features.indices().length)
        .mapToObj(at -> " " + (features.indices()[at] + 1) + ":" + rounded(features.values()[at]))
        .collect(Collectors.joining("", row.getDouble(1) > 0 ? "+1" : "-1", "\n"));
  }

  /** Four decimals are far below the noise, and make the text a third as long. */
  private static String rounded(double value) {
    return BigDecimal.valueOf(Math.round(value * 1e4), 4).toPlainString();
  }
}
