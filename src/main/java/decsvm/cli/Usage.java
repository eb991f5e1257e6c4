package decsvm.cli;

import decsvm.options.Option;
import decsvm.options.Options;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands and their flags, as picocli parses, explains and completes them. */
final class Usage {
  private static final int WIDTH = 120;

  private Usage() {}

  static List<Option<?>> flagsOf(Command command) {
    return Stream.concat(command.flags().stream(), Stream.of(Options.CONFIG)).distinct().toList();
  }

  private static CommandSpec spec(String name) {
    // A value is the user's text, so neither @FILE nor ${NAME} is expanded.
    CommandSpec spec = CommandSpec.create().name(name).interpolateVariables(false);
    spec.parser().expandAtFiles(false).posixClusteredShortOptionsAllowed(false);
    spec.usageMessage().width(WIDTH).longOptionsMaxWidth(WIDTH / 3).sortOptions(false);
    return spec;
  }

  private static OptionSpec option(Option<?> flag) {
    String help =
        flag.fullHelp()
            + flag.defaultText()
                .filter(value -> !value.equals("false"))
                .map(value -> " (default: " + value + ")")
                .orElse("");
    OptionSpec.Builder option =
        OptionSpec.builder("--" + flag.name())
            .type(List.class)
            .auxiliaryTypes(String.class)
            .paramLabel(flag.placeholder())
            .hideParamSyntax(true)
            .description(help.replace("%", "%%"));
    return (flag.isSwitch()
            ? option.arity("1").preprocessor(Usage::supplyTrue)
            : option.arity(flag.repeats() ? "1..*" : "1"))
        .build();
  }

  /** A switch takes the next word only if that is true or false. */
  private static boolean supplyTrue(
      Stack<String> rest,
      CommandSpec command,
      CommandLine.Model.ArgSpec flag,
      Map<String, Object> info) {
    if (!"=".equals(info.get("separator"))
        && (rest.isEmpty() || !rest.peek().matches("(?i)true|false"))) {
      rest.push("true");
    }
    return false;
  }

  static CommandSpec parserOf(List<Option<?>> flags) {
    CommandSpec spec =
        spec("decsvm")
            .addPositional(
                PositionalParamSpec.builder()
                    .type(List.class)
                    .auxiliaryTypes(String.class)
                    .build());
    flags.forEach(flag -> spec.addOption(option(flag)));
    flags.stream()
        .filter(Option::isSwitch)
        .forEach(
            flag -> spec.addOption(OptionSpec.builder("--no-" + flag.name()).arity("0").build()));
    return spec;
  }

  /** The few flags that most people need come first, and then the rest in named groups. */
  private static CommandSpec of(Command command) {
    CommandSpec spec = spec(command.name());
    spec.parser().separator(" ");
    spec.usageMessage()
        .customSynopsis("decsvm " + command.usage() + " [OPTIONS]")
        .description(command.purpose());
    flagsOf(command).stream()
        .collect(Collectors.groupingBy(Option::section, TreeMap::new, Collectors.toList()))
        .forEach(
            (section, flags) -> {
              ArgGroupSpec.Builder group =
                  ArgGroupSpec.builder().validate(false).heading("%n" + section.title() + ":%n");
              flags.forEach(flag -> group.addArg(option(flag)));
              spec.addArgGroup(group.build());
            });
    return spec;
  }

  static String help(Command command) {
    return new CommandLine(of(command)).getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  private static CommandLine of(List<Command> commands) {
    CommandSpec spec = spec("decsvm");
    spec.usageMessage()
        .customSynopsis("decsvm COMMAND [OPTIONS]")
        .commandListHeading("%nCommands:%n")
        .footer(
            "%ndecsvm COMMAND --help lists a command's options. decsvm completion prints a script"
                + " for bash or zsh.");
    commands.forEach(command -> spec.addSubcommand(command.name(), of(command)));
    return new CommandLine(spec);
  }

  static String help(List<Command> commands) {
    return of(commands).getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  static String completion(List<Command> commands) {
    return AutoComplete.bash("decsvm", of(commands));
  }
}
