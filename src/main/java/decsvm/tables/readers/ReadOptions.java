package decsvm.tables.readers;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What the user has said about the files; null leaves it to be worked out. */
public record ReadOptions(
    @Nullable Format format,
    @Nullable String encoding,
    @Nullable Character separator,
    @Nullable Character decimal,
    @Nullable Boolean header,
    boolean zeroBased,
    Gaps gaps,
    @Nullable String sheet,
    boolean keepsSpaces)
    implements Serializable {
  public ReadOptions(
      @Nullable Format format,
      @Nullable String encoding,
      @Nullable Character separator,
      @Nullable Character decimal,
      @Nullable Boolean header,
      boolean zeroBased,
      Gaps gaps) {
    this(format, encoding, separator, decimal, header, zeroBased, gaps, null, false);
  }

  /** With the spaces around a cell of text, as Spark's reader has them. */
  public ReadOptions untrimmed() {
    return new ReadOptions(
        format, encoding, separator, decimal, header, zeroBased, gaps, sheet, true);
  }

  public static final ReadOptions DETECT =
      new ReadOptions(null, null, null, null, null, false, Gaps.USUAL);

  /** The kinds of data file. */
  public enum Format {
    CSV,
    LIBSVM,
    PARQUET,
    ARFF,
    XLSX,
    JSON
  }
}
