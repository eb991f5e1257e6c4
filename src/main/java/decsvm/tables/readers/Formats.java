package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.tables.readers.packages.Cases;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a file's format from its first bytes. */
final class Formats {
  private static final String OF_R =
      "a file of R's; save its data frame with write.csv(x, \"data.csv\", row.names = FALSE)";

  /** Those that are recognized and not read, by how they start once any gzip or bzip2 is undone. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "RD[ABX][23]\\n|[XB]\\n\\x00\\x00\\x00[\\x02\\x03]",
          OF_R,
          "\\xd0\\xcf\\x11\\xe0",
          "an old (.xls) or encrypted Excel workbook; save it as CSV, or as xlsx with no"
              + " password",
          "\\x00{12}\\xc2\\xea\\x81\\x63",
          "a catalog of SAS formats, which holds no rows",
          "\\*\\*COMPRESSED\\*\\*",
          "a SAS file from PROC CPORT; write it with the XPORT engine",
          "\\x28\\xb5\\x2f\\xfd|\\xfd7zXZ|\\x04\\x22\\x4d\\x18|\\xff\\x06\\x00\\x00sNaPpY|7z\\xbc\\xaf",
          "compressed with zstd, xz, lz4, snappy or 7z; unpack it, or use gzip, bzip2 or zip",
          "(?s).{0,200}SPSS PORT FILE",
          "an SPSS portable (.por) file; save it as sav",
          "ARROW1|FEA1",
          "an Arrow file; save it as CSV or Parquet",
          "SQLite format 3",
          "a SQLite database; save one table of it as CSV");

  private Formats() {}

  static Sheet open(DataFile file, Opening opening) throws IOException {
    String head = file.head(opening.storage());
    ReadOptions.Format stated = opening.options().format();
    if (stated == null
        ? head.startsWith("PAR1\u0015")
            || (head.startsWith("PAR1") && file.path().endsWith(".parquet"))
        : stated == ReadOptions.Format.PARQUET) {
      if (file.member() != null) {
        throw new BadInputException(file.shownAs() + " is Parquet in a zip archive; unpack it");
      }
      return ParquetSheet.open(file, opening);
    }
    if (head.startsWith("PK\u0003\u0004") || stated == ReadOptions.Format.XLSX) {
      return WorkbookSheet.open(file, opening);
    }
    Optional<Cases.Kind> kind = Cases.Kind.of(head);
    if (kind.isPresent()) {
      return PackageSheet.open(file, kind.get(), opening);
    }
    // R may also compress with xz, which hides what is inside.
    if (head.startsWith("\u00fd7zXZ") && file.shownAs().matches("(?i).*\\.r(ds|da|data)")) {
      throw new BadInputException(file.shownAs() + " is " + OF_R);
    }
    refuseForeign(file, head);
    TextFile text = TextFile.inspect(opening.storage(), file, opening.options().encoding());
    String start = text.head(opening.storage());
    refuseForeign(file, start);
    if (Cases.Kind.of(start).isPresent()) {
      throw new BadInputException(
          file.shownAs() + " is a compressed Stata, SPSS or SAS file; unpack it, or use zip");
    }
    if (stated == null ? JsonSheet.fits(start) : stated == ReadOptions.Format.JSON) {
      return JsonSheet.open(text, opening.storage());
    }
    List<TextFile.Line> sample = text.sample(opening.storage());
    if (stated == null ? ArffSheet.fits(sample) : stated == ReadOptions.Format.ARFF) {
      return ArffSheet.open(text, opening);
    }
    if (stated == null ? LibsvmSheet.fits(sample) : stated == ReadOptions.Format.LIBSVM) {
      return new LibsvmSheet(text, opening.options().zeroBased());
    }
    return CsvSheet.open(text, sample, opening);
  }

  private static void refuseForeign(DataFile file, String head) {
    FOREIGN.forEach(
        (start, advice) -> {
          if (Pattern.compile(start).matcher(head).lookingAt()) {
            throw new BadInputException(file.shownAs() + " is " + advice);
          }
        });
  }
}
