package decsvm.tables.readers;

import decsvm.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells a file's format from its first bytes. */
final class Formats {
  private static final int HEAD_BYTES = 512;

  /** Those that are recognized and not read, by how they start. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "<stata_dta>|[\\x66-\\x73][\\x01\\x02]\\x01[\\x00\\x01]",
          "a Stata file; save it as CSV with export delimited",
          "\\$FL[23]",
          "an SPSS file; save it as CSV with File, Export",
          "\\x00{12}\\xc2\\xea\\x81\\x60|HEADER RECORD\\*{7}LIB",
          "a SAS file; save it as CSV with PROC EXPORT",
          "(\\xef\\xbb\\xbf)?\\s*(\\{\\s*\"|\\[\\s*(\\{|\\[\\s*[\"\\d-]))",
          "JSON; save it as CSV or Parquet, with one row for each record",
          "\\xd0\\xcf\\x11\\xe0",
          "an old or encrypted Excel workbook; save it as CSV, or as xlsx with no password",
          "\\x28\\xb5\\x2f\\xfd|\\xfd7zXZ|\\x04\\x22\\x4d\\x18|\\xff\\x06\\x00\\x00sNaPpY|7z\\xbc\\xaf",
          "compressed with zstd, xz, lz4, snappy or 7z; unpack it, or use gzip or bzip2",
          "ARROW1|FEA1",
          "an Arrow file; save it as CSV or Parquet",
          "SQLite format 3",
          "a SQLite database; save one table of it as CSV");

  private Formats() {}

  static Sheet open(DataFile file, Opening opening) throws IOException {
    String head;
    try (InputStream in = opening.storage().open(file.location())) {
      head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }
    ReadOptions.Format stated = opening.options().format();
    if (stated == null
        ? head.startsWith("PAR1\u0015")
            || (head.startsWith("PAR1") && file.path().endsWith(".parquet"))
        : stated == ReadOptions.Format.PARQUET) {
      return ParquetSheet.open(file, opening);
    }
    if (head.startsWith("PK\u0003\u0004") || stated == ReadOptions.Format.XLSX) {
      return WorkbookSheet.open(file, opening);
    }
    FOREIGN.forEach(
        (start, advice) -> {
          if (stated == null && Pattern.compile(start).matcher(head).lookingAt()) {
            throw new BadInputException(file.shownAs() + " is " + advice);
          }
        });
    TextFile text = TextFile.inspect(opening.storage(), file, opening.options().encoding());
    List<TextFile.Line> sample = text.sample(opening.storage(), opening.notes());
    if (stated == null ? ArffSheet.fits(sample) : stated == ReadOptions.Format.ARFF) {
      return ArffSheet.open(text, opening);
    }
    if (stated == null ? LibsvmSheet.fits(sample) : stated == ReadOptions.Format.LIBSVM) {
      return new LibsvmSheet(text, opening.options().zeroBased());
    }
    return CsvSheet.open(text, sample, opening);
  }
}
