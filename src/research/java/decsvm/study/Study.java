package decsvm.study;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.cli.Arguments;
import decsvm.cli.Command;
import decsvm.cli.Session;
import decsvm.options.Option;
import decsvm.options.Type;
import decsvm.store.Storage;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/** Runs one of the paper's experiments, or all. */
public final class Study implements Command {
  private static final Option<String> OUTPUT =
      Option.flag(
          "output",
          Type.TEXT,
          "DIR",
          null,
          "for the results; a rerun resumes from what is there (default: studies)");
  private static final Option<Integer> REPLICATIONS =
      Option.flag(
          "replications",
          Type.COUNT,
          "N",
          null,
          "for each cell (default: 500 for coverage, 100 for sample-size, relaxed and crime, 50 for"
              + " hospitals, else 20)");
  private static final Option<Long> SEED = Option.flag("seed", Type.LONG, "N", 0L, "the seed");

  private enum Name {
    ITERATIONS,
    FAILURES,
    SAMPLE_SIZE,
    NODES,
    CONNECTIVITY,
    FLIPS,
    CRIME,
    PENALTIES,
    RELAXED,
    HOSPITALS,
    COVERAGE,
    ALL
  }

  @Override
  public String usage() {
    return "study " + String.join("|", Words.choices(Name.class));
  }

  @Override
  public String purpose() {
    return "Reproduce the paper's experiments, as CSV and as tables beside its figures.";
  }

  @Override
  public List<Option<?>> flags() {
    return List.of(OUTPUT, REPLICATIONS, SEED, PublicData.DATA_DIR);
  }

  @Override
  public int mostWords() {
    return 1;
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    if (arguments.words().isEmpty()) {
      throw new BadInputException("name a study: " + Words.list(Words.choices(Name.class)));
    }
    Name asked = Words.choice(Name.class, arguments.words().get(0));
    Map<Name, Experiment> experiments = new LinkedHashMap<>();
    for (Name name : Name.values()) {
      if (name != Name.ALL && name != Name.COVERAGE && (asked == name || asked == Name.ALL)) {
        experiments.put(name, experiment(name, arguments, session));
      }
    }
    Path folder = Storage.path(arguments.find(OUTPUT).orElse("studies"));
    if (asked == Name.COVERAGE || asked == Name.ALL) {
      String table =
          "# Study: coverage\n\n"
              + new Coverage(arguments.find(REPLICATIONS).orElse(500), session::say).run();
      session.write(new Path(folder, "coverage.md"), table);
      session.print(table);
    }
    for (Map.Entry<Name, Experiment> each : experiments.entrySet()) {
      String name = Words.of(each.getKey());
      Results results =
          new Replications(name, each.getValue(), arguments.get(SEED), session.storage(), folder)
              .run(
                  session.spark(),
                  arguments.find(REPLICATIONS).orElse(each.getValue().defaultReplications()),
                  session::say);
      String tables = "# Study: " + name + "\n\n" + results.tables();
      session.write(new Path(folder, name + ".csv"), results.csv());
      session.write(new Path(folder, name + ".md"), tables);
      if (each.getKey() == Name.ITERATIONS || each.getKey() == Name.FAILURES) {
        session.write(new Path(folder, name + ".html"), IterationStudy.plot(results));
      }
      session.print(tables);
    }
  }

  private static Experiment experiment(Name name, Arguments arguments, Session session) {
    return switch (name) {
      case ITERATIONS -> new IterationStudy();
      case FAILURES -> new FailureStudy();
      case CRIME -> new CrimeStudy(PublicData.of(arguments, session).divisions());
      case HOSPITALS -> new HospitalStudy(PublicData.of(arguments, session).hospitals());
      default -> SimulationStudy.valueOf(name.name());
    };
  }
}
