package decsvm.cli;

import decsvm.options.Option;
import java.io.IOException;
import java.util.List;

/** One of the command's verbs. */
public interface Command {
  /** Its name and main arguments, as the help shows them. */
  String usage();

  String purpose();

  List<Option<?>> flags();

  /** How many arguments may stand without a flag. */
  default int mostWords() {
    return 0;
  }

  void run(Arguments arguments, Session session) throws IOException;

  default String name() {
    return usage().split(" ", 2)[0];
  }
}
