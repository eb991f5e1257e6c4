package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.options.Given;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Rules;
import decsvm.options.Type;
import decsvm.store.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.text.similarity.LevenshteinDistance;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** A command's arguments. Those on the line win over a config file's. */
public final class Arguments extends Given {
  private final List<Option<?>> flags;
  private final List<String> words;

  public Arguments(List<Option<?>> flags, List<String> line) {
    super(new HashMap<>());
    this.flags = flags;
    CommandLine.ParseResult parsed = parse(line);
    words = parsed.matchedPositionalValue(0, List.of());
    // A flag with several values would take a misspelt flag for one more.
    parsed.matchedOptions().stream()
        .flatMap(matched -> matched.stringValues().stream().skip(1))
        .filter(value -> value.startsWith("--"))
        .findFirst()
        .ifPresent(
            value -> {
              throw unknown(value);
            });
    for (Option<?> flag : flags) {
      Optional.ofNullable(parsed.matchedOption("--" + flag.name()))
          .ifPresent(
              matched ->
                  matched.<List<Object>>getValue().forEach(value -> add(flag, value.toString())));
      if (parsed.hasMatchedOption("--no-" + flag.name())) {
        add(flag, "false");
      }
    }
  }

  private CommandLine.ParseResult parse(List<String> line) {
    try {
      return new CommandLine(Usage.parserOf(flags)).parseArgs(line.toArray(String[]::new));
    } catch (CommandLine.UnmatchedArgumentException unmatched) {
      throw unknown(unmatched.getUnmatched().get(0));
    } catch (CommandLine.MissingParameterException missing) {
      OptionSpec flag = (OptionSpec) missing.getMissing().get(0);
      throw new BadInputException(
          flag.longestName() + " needs a value: " + flag.paramLabel(), missing);
    } catch (CommandLine.ParameterException other) {
      throw new BadInputException(String.valueOf(other.getMessage()), other);
    }
  }

  private BadInputException unknown(String typed) {
    String name = typed.replaceAll("^-+|=.*", "");
    Optional<Option<?>> elsewhere =
        Options.in().stream()
            .filter(
                option ->
                    option.name().equals(name) && !option.places().equals(Set.of(Place.STAGE)))
            .findFirst();
    if (elsewhere.isPresent()) {
      return new BadInputException(
          Words.format(
              "--%s does not apply to this command; it is an option of %s",
              name,
              elsewhere.get().appliesIn(Place.TRAIN)
                      || elsewhere.get().appliesIn(Place.PRIVATE_TRAIN)
                  ? "train"
                  : "site"));
    }
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    Optional<String> near =
        flags.stream()
            .map(Option::name)
            .filter(other -> distance.apply(name, other) <= 2)
            .min(Comparator.comparing(other -> distance.apply(name, other)));
    return new BadInputException(
        "unknown option --"
            + name
            + near.map(other -> "; did you mean --" + other + "?").orElse("; see --help"));
  }

  private void add(Option<?> flag, String value) {
    List<String> held = typed.computeIfAbsent(flag, unused -> new ArrayList<>());
    if (flag.repeats() || held.isEmpty()) {
      held.add(value);
    } else if (!held.contains(value)) {
      throw new BadInputException(
          Words.format("--%s is given twice, as %s and %s", flag.name(), held.get(0), value));
    }
  }

  /**
   * Adds what the line left unsaid. A name may be in any case, with or without its dashes.
   *
   * @param admit throws for a line that this file may not hold
   */
  void addConfig(String path, String text, Consumer<Option<?>> admit) {
    Set<Option<?>> onTheLine = Set.copyOf(typed.keySet());
    List<String> lines = text.replace("\uFEFF", "").lines().toList();
    for (int at = 0; at < lines.size(); at++) {
      try {
        Setting.of(lines.get(at))
            .ifPresent(
                setting -> {
                  Option<?> flag = flagOf(setting);
                  admit.accept(flag);
                  if (!onTheLine.contains(flag)) {
                    add(flag, Objects.requireNonNullElse(setting.value(), "true"));
                  }
                });
      } catch (BadInputException bad) {
        throw new BadInputException(path + ", line " + (at + 1) + ": " + bad.getMessage(), bad);
      }
    }
  }

  private Option<?> flagOf(Setting setting) {
    Option<?> flag =
        flags.stream()
            .filter(
                each ->
                    each.name()
                        .replace("-", "")
                        .equalsIgnoreCase(setting.name().replaceAll("[-_]", "")))
            .findFirst()
            .orElseThrow(() -> unknown(Words.kebab(setting.name())));
    if (setting.value() == null && !flag.isSwitch()) {
      throw new BadInputException(flag.name() + " needs a value");
    }
    return flag;
  }

  /** The arguments that belong to no flag. */
  public List<String> words() {
    return words;
  }

  Rules rules() {
    return new Rules(this);
  }

  /** With the params that have flags of the same names. */
  DeCSVM estimator() {
    DeCSVM estimator = new DeCSVM();
    Options.in(Place.STAGE, Place.TRAIN)
        .forEach(
            param ->
                find(param).ifPresent(value -> estimator.set(param.key(), Type.toParam(value))));
    return estimator;
  }
}
