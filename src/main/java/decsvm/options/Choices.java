package decsvm.options;

/** The values of the options that are resolved before the core sees them. */
public final class Choices {
  public enum ClassWeight {
    AUTO,
    NONE,
    BALANCED
  }

  public enum Validation {
    NONE,
    SITES
  }

  public enum Aggregation {
    AUTO,
    EDGES,
    SPARK
  }

  public enum Solver {
    AUTO,
    EXACT,
    LINEARIZED,
    TOTALS
  }

  /** What a column's missing values become. */
  public enum Gaps {
    AUTO,
    FILL,
    MARK,
    DROP
  }

  /** Whether a number is clipped to limits near its column's bulk. */
  public enum FarValues {
    AUTO,
    CAP,
    KEEP
  }

  private Choices() {}
}
