package decsvm.options;

import decsvm.BadInputException;
import decsvm.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The options that a user has set, on a stage or on a command line. */
public class Given {
  protected final Map<Option<?>, List<String>> typed;

  public Given(Map<Option<?>, List<String>> typed) {
    this.typed = typed;
  }

  public boolean has(Option<?> option) {
    return typed.containsKey(option);
  }

  /** Empty unless the user has set it. */
  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable(typed.get(option)).map(option::parse);
  }

  /** Its value or else its default. One with neither is required. */
  public <T> T get(Option<T> option) {
    return find(option)
        .or(() -> Optional.ofNullable(option.byDefault()))
        .orElseThrow(
            () ->
                new BadInputException(
                    Words.format("--%s %s is required", option.name(), option.placeholder())));
  }

  /** Its value or else its default, as text in lower case. */
  public String word(Option<?> option) {
    return Optional.ofNullable(typed.get(option))
        .map(values -> String.join(",", values))
        .or(option::defaultText)
        .orElse("unset")
        .toLowerCase(Locale.ROOT);
  }
}
