package decsvm.testing;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.BadInputException;
import decsvm.core.rows.Arrival;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import decsvm.tables.simulate.Generator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ml.linalg.Vector;

/** What files turn into before any fit: equal imports give equal models. */
public record Import(
    Preparation preparation, List<Arrival> rows, List<String> notes, int partitions) {
  public static Import of(ReadOptions options, Roles roles, Path... files) {
    List<String> notes = new ArrayList<>();
    Table table =
        new DataFiles(TestSpark.session(), options, notes::add)
            .open(Arrays.stream(files).map(Path::toString).toList(), roles.names());
    Survey survey = new Survey(table, roles, options, notes::add);
    Preparation preparation = survey.prepare();
    return new Import(
        preparation, survey.encode(preparation).collect(), notes, table.rows().getNumPartitions());
  }

  public static Import of(String label, Path... files) {
    return of(ReadOptions.DETECT, Roles.label(label), files);
  }

  /** Another file, under this one's preparation. */
  public Import applyTo(Path file, boolean labelled) {
    Table table =
        new DataFiles(TestSpark.session(), ReadOptions.DETECT, note -> {})
            .open(List.of(file.toString()), preparation.columns());
    Encoder encoder = new Encoder(preparation, table.header(), labelled, feature -> true);
    List<Entry> entries =
        table
            .rows()
            .map(row -> new Object[] {row.line(), row.cells(), row.vector()})
            .collect()
            .stream()
            .map(row -> new Entry(0, (long) row[0], (String[]) row[1], (Vector) row[2]))
            .toList();
    Encoder.Counts counts = new Encoder.Counts();
    List<Arrival> encoded = new ArrayList<>();
    List<String> told = new ArrayList<>();
    encoder
        .encode(entries.iterator(), counts)
        .forEachRemaining(row -> encoded.add(new Arrival(null, row.example(), "")));
    counts.tell(preparation, told::add);
    return new Import(preparation, encoded, told, 1);
  }

  /** Each row's label, then its features. */
  public double[][] numbers() {
    return rows.stream()
        .map(Arrival::example)
        .map(
            row ->
                DoubleStream.concat(
                        DoubleStream.of(row.label()),
                        Arrays.stream(Generator.vector(row).toArray()))
                    .toArray())
        .toArray(double[][]::new);
  }

  public List<String> names() {
    return IntStream.range(0, preparation.width()).mapToObj(preparation.names()).toList();
  }

  public String told() {
    return String.join("\n", notes);
  }

  public static void assertRefused(
      org.assertj.core.api.ThrowableAssert.ThrowingCallable reading, String... causes) {
    Throwable thrown = org.assertj.core.api.Assertions.catchThrowable(reading);
    assertThat(ExceptionUtils.throwableOfType(thrown, BadInputException.class))
        .as("%s", thrown)
        .isNotNull()
        .hasMessageContainingAll(causes);
  }
}
