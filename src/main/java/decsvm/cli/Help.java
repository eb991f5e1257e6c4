package decsvm.cli;

import decsvm.output.report.TextTable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A command's help: the few flags that most people need, and then the rest in named groups. */
final class Help {
  private static final String FIRST = "Most used";
  private static final String REST = "The solver, which needs no tuning";
  private static final int FEW = 14;

  private static final List<Map.Entry<String, String>> GROUPS =
      List.of(
          Map.entry(
              FIRST,
              "study key mailbox preview step data label ignore node group test model report output"
                  + " by risk json overwrite"),
          Map.entry("Evidence for a paper", "intervals validation"),
          Map.entry("Columns", "positive categorical weight curves gaps missing"),
          Map.entry(
              "Reading files", "format encoding separator decimal header zero-based sheet config"),
          Map.entry(
              "Privacy", "epsilon delta dictionary min-rows min-category-rows reveal-changed-rows"),
          Map.entry("Running a site", "check name links secret run timeout log state"),
          Map.entry(
              "The network",
              "edges num-nodes topology edge-probability aggregation checkpoint-dir"
                  + " checkpoint-interval"),
          Map.entry(
              "The model",
              "reg-param elastic-net-param penalty penalty-factors relax kernel bandwidth"
                  + " class-weight fit-intercept standardization threshold"),
          Map.entry(
              "Choosing the penalty",
              "selection scoring num-folds num-lambdas lambda-min-ratio seed"));

  private Help() {}

  static String of(Command command, List<Flag> flags) {
    Map<String, Flag> left = new LinkedHashMap<>();
    flags.forEach(flag -> left.put(flag.name(), flag));
    StringBuilder text =
        new StringBuilder(
            "Usage: decsvm " + command.usage() + " [OPTIONS]\n\n" + command.purpose() + "\n");
    boolean grouped = flags.size() > FEW && left.containsKey(DataFlags.DATA.name());
    for (Map.Entry<String, String> group :
        grouped ? GROUPS : List.<Map.Entry<String, String>>of()) {
      text.append(
          section(
              group.getKey(),
              Arrays.stream(group.getValue().split(" ", -1))
                  .map(left::remove)
                  .filter(Objects::nonNull)
                  .toList()));
    }
    return text + section(grouped ? REST : "Options", List.copyOf(left.values()));
  }

  private static String section(String title, List<Flag> flags) {
    TextTable table = new TextTable(title + ":", "");
    flags.forEach(flag -> table.add("  --" + flag.name() + " " + flag.placeholder(), flag.help()));
    return flags.isEmpty() ? "" : "\n" + table.plain();
  }
}
