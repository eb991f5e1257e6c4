package decsvm.cli;

import decsvm.BadInputException;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.report.Csv;
import decsvm.tables.preparation.DictionaryDraft;
import decsvm.tables.preparation.Survey;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/** Drafts the dictionary that a private study needs. */
final class DraftDictionary implements Command {
  private static final Option<String> OUTPUT =
      Option.flag("output", Type.TEXT, "FILE", null, "where to write it (default: print it)");

  @Override
  public String usage() {
    return "dictionary --data PATH";
  }

  @Override
  public String purpose() {
    return "Draft a study's dictionary from a table, for a person to review.";
  }

  @Override
  public List<Option<?>> flags() {
    return DataFlags.around(
        Options.LABEL,
        Options.POSITIVE,
        Options.IGNORE,
        Options.CATEGORICAL,
        Options.GROUP,
        OUTPUT,
        Options.OVERWRITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    Path output = arguments.has(OUTPUT) ? session.outputs(arguments).file(OUTPUT) : null;
    TrainingJob job = new TrainingJob(arguments, session);
    Survey survey = job.survey(job.roles(null));
    if (survey.hasVectors()) {
      throw new BadInputException(
          "this data holds feature vectors; write their dictionary by hand, and name each feature"
              + " by its index");
    }
    String text =
        new DictionaryDraft(survey, session::say)
            .lines().stream().map(Csv::line).collect(Collectors.joining());
    if (output == null) {
      session.print(text);
    } else {
      session.write(output, text);
    }
    session.say(
        "This draft comes from your rows, and no privacy guarantee covers it. Review each line"
            + " before you share it, and prefer the limits of the study's protocol.");
  }
}
