package decsvm.options;

import decsvm.BadInputException;
import decsvm.Words;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A param of the stage, or a flag of a command.
 *
 * @param key its name as a param
 * @param placeholder names its value in the help; empty for a switch
 */
public record Option<T>(
    String key,
    Type<T> type,
    String placeholder,
    @Nullable T byDefault,
    Section section,
    Set<Place> places,
    String help) {
  /** A flag of one command, which is no option of a fit. */
  public static <T> Option<T> flag(
      String key, Type<T> type, String placeholder, @Nullable T byDefault, String help) {
    return new Option<>(key, type, placeholder, byDefault, Section.MOST_USED, Set.of(), help);
  }

  /** As a flag, without its dashes. */
  public String name() {
    return Words.kebab(key);
  }

  public boolean appliesIn(Place place) {
    return places.contains(place);
  }

  public boolean isSwitch() {
    return type.form() == Type.Form.SWITCH;
  }

  public boolean repeats() {
    return type.form() == Type.Form.TEXTS;
  }

  /** Its default as it would be typed, unless it has none. */
  public Optional<String> defaultText() {
    return Optional.ofNullable(byDefault)
        .filter(value -> !repeats())
        .map(value -> Type.toParam(value).toString());
  }

  /** With the choices, if it has any. */
  public String fullHelp() {
    return byDefault instanceof Enum<?> choice
        ? help + " (" + Words.list(Words.choices(choice.getDeclaringClass())) + ")"
        : help;
  }

  /** Throws, and says what is wanted, unless these are a value that it may have. */
  public T parse(List<String> typed) {
    T value;
    try {
      value = type.parser().apply(typed);
    } catch (IllegalArgumentException | IndexOutOfBoundsException unreadable) {
      throw new BadInputException(
          Words.format("--%s takes %s, not '%s'", name(), type.expected(), String.join(" ", typed)),
          unreadable);
    }
    if (!type.accepts().test(value)) {
      throw new BadInputException(
          Words.format("--%s cannot be '%s': it is %s", name(), String.join(" ", typed), help));
    }
    return value;
  }
}
