package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.store.Storage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Scanner;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** One worksheet of an xlsx file. */
record WorkbookSheet(DataFile file, String name, Grid grid) implements Grid.Holder, Sheet.Piece {
  private static final int SAMPLE_ROWS = 2000;

  /** The reader does not know cells that hold a date as ISO text, so they are retyped as text. */
  private static final Pattern ISO_DATE =
      Pattern.compile("(<(?:\\w+:)?c\\s[^<>]*?\\bt=[\"'])d(?=[\"'])");

  static WorkbookSheet open(DataFile file, Opening opening) {
    try (ReadableWorkbook book = book(file, opening.storage())) {
      String name = choose(book, file, opening);
      List<Records.Row> sample = rows(book, name).limit(SAMPLE_ROWS).toList();
      int width = sample.stream().mapToInt(row -> row.cells().length).max().orElse(0);
      Grid found =
          new TableTop(file.shownAs(), "row", opening)
              .grid(sample.stream().map(row -> padded(row, width)).toList(), ',');
      // Cells that hold numbers are spelled here, and always with a point.
      return new WorkbookSheet(
          file,
          name,
          new Grid(
              found.columns(),
              found.named(),
              found.hasRowNames(),
              NumberStyle.POINT,
              found.firstLine(),
              found.firstRows(),
              found.allRowsCount()));
    } catch (IOException | RuntimeException failure) {
      throw file.unreadable(failure);
    }
  }

  private static ReadableWorkbook book(DataFile file, Storage storage) throws IOException {
    if (file.length() > Limits.HELD_BYTES) {
      throw tooLarge(file);
    }
    byte[] packed;
    try (InputStream in = file.open(storage, 0)) {
      packed = in.readAllBytes();
    }
    boolean styled = partsOf(file, packed).stream().anyMatch(part -> part.endsWith("styles.xml"));
    return new ReadableWorkbook(
        new ByteArrayInputStream(withPlainDates(packed)), new ReadingOptions(styled, false));
  }

  /** Unpacks every part once, since the sizes that an archive states may be false. */
  @SuppressWarnings("deprecation") // ZipFile's builder is newer than Spark 3.5's copy.
  private static List<String> partsOf(DataFile file, byte[] packed) {
    String refusal =
        file.shownAs()
            + " is a zip archive, or a workbook that cannot be read; unpack it, or save it as CSV";
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(packed))) {
      List<String> parts =
          Collections.list(zip.getEntries()).stream().map(ZipArchiveEntry::getName).toList();
      if (parts.stream().noneMatch(part -> part.matches("xl/workbook.*\\.xml"))) {
        throw new BadInputException(refusal);
      }
      long room = Limits.UNPACKED_BYTES;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        // The shared strings are held in memory, and all else streams.
        long most =
            entry.getName().contains("worksheets/") ? room : Math.min(room, Limits.HELD_BYTES);
        try (InputStream in = zip.getInputStream(entry)) {
          long size = IOUtils.copyLarge(in, OutputStream.nullOutputStream(), 0, most + 1);
          if (size > most) {
            throw tooLarge(file);
          }
          room -= size;
        }
      }
      return parts;
    } catch (IOException damaged) {
      throw new BadInputException(refusal, damaged);
    }
  }

  private static BadInputException tooLarge(DataFile file) {
    return new BadInputException(
        file.shownAs()
            + " is past the limit for a workbook: "
            + (Limits.HELD_BYTES >> 20)
            + " MiB for the file and for its text, and "
            + (Limits.UNPACKED_BYTES >> 20)
            + " MiB unpacked; save it as CSV");
  }

  @SuppressWarnings("deprecation") // ZipFile's builder is newer than Spark 3.5's copy.
  private static byte[] withPlainDates(byte[] packed) throws IOException {
    ByteArrayOutputStream repacked = new ByteArrayOutputStream();
    boolean changed = false;
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(packed));
        ZipOutputStream out = new ZipOutputStream(repacked)) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        // A tag at a time, since a sheet can be far larger than its archive.
        try (Scanner tags =
            new Scanner(zip.getInputStream(entry), StandardCharsets.ISO_8859_1)
                .useDelimiter("(?=<)")) {
          while (tags.hasNext()) {
            String tag = tags.next();
            String plain =
                tag.contains("d\"") || tag.contains("d'")
                    ? ISO_DATE.matcher(tag).replaceFirst("$1str")
                    : tag;
            changed |= plain.length() != tag.length();
            out.write(plain.getBytes(StandardCharsets.ISO_8859_1));
          }
        }
      }
    }
    return changed ? repacked.toByteArray() : packed;
  }

  /**
   * The one asked for, or else the widest with a column that a flag names, or the first with rows.
   */
  private static String choose(ReadableWorkbook book, DataFile file, Opening opening) {
    List<String> names = book.getSheets().map(org.dhatim.fastexcel.reader.Sheet::getName).toList();
    String listed = Words.list(names.stream().map(Cells::quote).toList());
    String asked = opening.options().sheet();
    if (asked != null) {
      return names.stream()
          .filter(name -> Cells.key(name).equals(Cells.key(asked)))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      file.shownAs()
                          + " has no sheet "
                          + Cells.quote(asked)
                          + "; its sheets are "
                          + listed));
    }
    ToLongFunction<String> fit =
        name ->
            rows(book, name)
                .limit(20)
                .filter(row -> row.filled() > 1)
                .mapToLong(
                    row ->
                        Arrays.stream(row.cells())
                                .map(Cells::key)
                                .anyMatch(opening.expectedNames()::contains)
                            ? row.filled()
                            : 1)
                .max()
                .orElse(0);
    String chosen =
        book.getSheets()
            .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
            .map(org.dhatim.fastexcel.reader.Sheet::getName)
            .max(Comparator.comparingLong(fit))
            .orElse(names.get(0));
    if (names.size() > 1) {
      opening
          .notes()
          .accept(
              file.shownAs()
                  + " has several sheets ("
                  + listed
                  + "); only "
                  + Cells.quote(chosen)
                  + " is read, unless --sheet names another");
    }
    return chosen;
  }

  /** None for a sheet that is a chart. */
  private static Stream<Records.Row> rows(ReadableWorkbook book, String name) {
    WorkbookCells cells = new WorkbookCells(book.isDate1904());
    Stream<org.dhatim.fastexcel.reader.Row> rows;
    try {
      rows = book.findSheet(name).orElseThrow().openStream();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return rows.map(
            row -> {
              if (row.getCellCount() > Limits.TABLE_COLUMNS) {
                throw new IllegalArgumentException(
                    "row " + row.getRowNum() + " has too many columns");
              }
              return new Records.Row(
                  row.getRowNum(), row.stream().map(cells::text).toArray(String[]::new));
            })
        .filter(row -> row.filled() > 0);
  }

  /** A worksheet does not store the empty cells at the end of a row. */
  private static Records.Row padded(Records.Row row, int width) {
    String[] cells = Arrays.copyOf(row.cells(), Math.max(width, row.cells().length));
    Arrays.fill(cells, row.cells().length, cells.length, "");
    return new Records.Row(row.line(), cells);
  }

  @Override
  public boolean isText() {
    return false;
  }

  @Override
  public List<Piece> pieces(Cutter cutter) {
    return List.of(this);
  }

  @Override
  public Iterator<Entry> entries(Storage storage) throws IOException {
    ReadableWorkbook book = book(file, storage);
    Cutter.closeWithTask(book);
    return grid.entries(
        rows(book, name)
            .filter(row -> row.line() >= grid.firstLine())
            .map(row -> padded(row, columns().size()))
            .iterator(),
        line -> file.shownAs() + ", row " + line);
  }
}
