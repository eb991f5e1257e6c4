package decsvm.tables.readers.packages;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A sas7bdat file, as Parso reads it. */
final class SasCases implements Cases {
  private final Bytes file;
  private final com.epam.parso.SasFileReader reader;
  private long rowsLeft;
  private long deletedLeft;
  private final List<Variable> variables;

  SasCases(Bytes file, @Nullable Charset encoding) throws IOException {
    this.file = file;
    SasPages pages = new SasPages(file);
    this.reader =
        new com.epam.parso.impl.SasFileReaderImpl(
            pages,
            encoding != null ? encoding.name() : pages.hasDefaultEncoding ? "windows-1252" : null,
            com.epam.parso.date.OutputDateType.SAS_VALUE);
    com.epam.parso.SasFileProperties properties = reader.getSasFileProperties();
    // Parso only logs what goes wrong while it opens a file.
    Bytes.require(
        Bytes.columns(properties.getColumnsCount()) == reader.getColumns().size(),
        "its list of columns");
    Bytes.require(properties.getRowCount() >= 0, "its count of rows");
    this.deletedLeft = Math.max(pages.deletedRows, properties.getDeletedRowCount());
    // In a compressed file Parso passes over the deleted rows.
    this.rowsLeft = properties.getRowCount() - (properties.isCompressed() ? pages.deletedRows : 0);
    this.variables =
        reader.getColumns().stream()
            .map(
                column ->
                    new Variable(
                        column.getName(),
                        column.getType() == String.class
                            ? null
                            : Clock.ofSas(column.getFormat().getName()),
                        Map.of()))
            .toList();
    // Parso would read a missing date as day 0.
    reader.getColumns().forEach(column -> column.setFormat(new com.epam.parso.ColumnFormat("")));
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public Optional<Object[]> next() throws IOException {
    while (rowsLeft > 0) {
      rowsLeft--;
      Object[] row = reader.readNext();
      if (row != null) {
        return Optional.of(
            Arrays.stream(row)
                .map(
                    cell ->
                        cell instanceof Number number
                            ? (Object) number.doubleValue()
                            : Objects.toString(cell, ""))
                .toArray());
      }
      // Parso gives null for a deleted row, and for each row past the end of the file.
      Bytes.require(deletedLeft-- > 0, "its rows, or is cut short");
    }
    return Optional.empty();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
