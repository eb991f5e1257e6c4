package decsvm.cli;

import decsvm.Words;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.export.Pmml;
import decsvm.output.export.Scorecard;
import decsvm.output.export.Sql;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Names;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Writes a saved model as SQL or PMML. */
final class Export implements Command {
  private static final Option<Form> TO =
      Option.flag("to", Type.choice(Form.class), "FORM", null, "sql or pmml");
  private static final Option<String> TABLE =
      Option.flag("table", Type.TEXT, "NAME", "data", "the table that the SQL reads");
  private static final Option<Dialect> DIALECT =
      Option.flag(
          "dialect",
          Type.choice(Dialect.class),
          "NAME",
          Dialect.STANDARD,
          "how the SQL quotes awkward names and values");
  private static final Option<String> OUTPUT =
      Option.flag("output", Type.TEXT, "FILE", null, "where to write it (default: print it)");

  private enum Form {
    SQL,
    PMML
  }

  private enum Dialect {
    STANDARD,
    SPARK
  }

  @Override
  public String usage() {
    return "export --model DIR --to sql|pmml";
  }

  @Override
  public String purpose() {
    return "Write a saved model in a form that needs no Spark.";
  }

  @Override
  public List<Option<?>> flags() {
    return List.of(Options.MODEL, TO, TABLE, DIALECT, OUTPUT, Options.OVERWRITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    Form form = arguments.get(TO);
    Dialect dialect = arguments.get(DIALECT);
    Path output = arguments.has(OUTPUT) ? session.outputs(arguments).file(OUTPUT) : null;
    SavedModel saved = SavedModel.load(arguments, session);
    saved.warnIfNoProbability(session);
    Scorecard card = saved.pipeline().scorecard();
    if (!card.plane().siteIntercepts().isEmpty()
        && card.siteColumn() != null
        && !saved.preparation().columns().contains(card.siteColumn())) {
      session.warn(
          "the sites were files in training, so the export reads each row's site from a column "
              + Cells.quote(card.siteColumn())
              + ", with the values "
              + Words.list(card.plane().siteIntercepts().keySet()));
    }
    Names names = new Names(List.of(saved.preparation().columns()));
    List<String> twins =
        card.allTerms().stream()
            .map(Scorecard.Term::column)
            .filter(names::hasTwin)
            .distinct()
            .map(Cells::quote)
            .toList();
    if (form == Form.SQL && !twins.isEmpty()) {
      session.warn(
          "only their case tells "
              + Words.list(twins)
              + " from other columns, which of the tested databases only PostgreSQL heeds; for"
              + " another, rename them with --mapping and train again");
    }
    String text =
        form == Form.PMML
            ? new Pmml(card).document()
            : new Sql(card, dialect == Dialect.SPARK).select(arguments.get(TABLE));
    if (output == null) {
      session.print(text);
    } else {
      session.write(output, text);
    }
  }
}
