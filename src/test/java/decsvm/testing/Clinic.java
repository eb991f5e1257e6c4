package decsvm.testing;

import decsvm.tables.readers.NumberStyle;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A made-up table with the columns age, weight, sex and outcome, to write in many forms. */
public record Clinic(List<List<String>> rows) {
  public static final List<String> NAMES = List.of("age", "weight", "sex", "outcome");

  public static Path dictionary(Path folder) throws IOException {
    return Files.writeString(
        folder.resolve("dictionary.csv"),
        "column,min,max,values\nage,30,90,\nweight,40,120,\nsex,,,F|M\noutcome,,,0|1\n");
  }

  public static Clinic of(int count, long seed) {
    Random random = new Random(seed);
    return new Clinic(
        Stream.generate(
                () -> {
                  int sick = random.nextInt(2);
                  return List.of(
                      "" + (40 + 12 * sick + random.nextInt(25)),
                      "" + Math.round(750 + 60 * sick + 90 * random.nextGaussian()) / 10.0,
                      random.nextInt(10) < 3 + 4 * sick ? "M" : "F",
                      "" + sick);
                })
            .limit(count)
            .toList());
  }

  public Clinic part(int from, int to) {
    return new Clinic(rows.subList(from, to));
  }

  /** With one column's cells changed, given each row's number. */
  public Clinic with(int column, BiFunction<Integer, String, String> change) {
    return new Clinic(
        IntStream.range(0, rows.size())
            .mapToObj(
                row ->
                    IntStream.range(0, 4)
                        .mapToObj(
                            at ->
                                at == column
                                    ? change.apply(row, rows.get(row).get(at))
                                    : rows.get(row).get(at))
                        .toList())
            .toList());
  }

  public Path text(
      Path file, String top, BiFunction<Integer, List<String>, String> line, String bottom)
      throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(
        file,
        top
            + IntStream.range(0, rows.size())
                .mapToObj(row -> line.apply(row, rows.get(row)) + "\n")
                .collect(Collectors.joining())
            + bottom);
  }

  public Path csv(Path file) throws IOException {
    return text(file, "age,weight,sex,outcome\n", (row, cells) -> String.join(",", cells), "");
  }

  /** With one more column. */
  public Path csv(Path file, String name, BiFunction<Integer, List<String>, String> cell)
      throws IOException {
    return text(
        file,
        "age,weight,sex,outcome," + name + "\n",
        (row, cells) -> String.join(",", cells) + "," + cell.apply(row, cells),
        "");
  }

  /** Its outcome is a float and its weight a decimal, beside a time in nanoseconds if asked. */
  public Path parquet(Path file, boolean withTime) throws IOException {
    org.apache.parquet.schema.MessageType schema =
        org.apache.parquet.schema.MessageTypeParser.parseMessageType(
            "message m { required float outcome; required int32 age; required int64 weight"
                + " (DECIMAL(10,1)); required binary sex (STRING); "
                + (withTime ? "required int64 seen (TIMESTAMP(NANOS,false));" : "")
                + " }");
    Files.createDirectories(file.getParent());
    try (var out =
        org.apache.parquet.hadoop.example.ExampleParquetWriter.builder(
                new org.apache.hadoop.fs.Path(file.toUri()))
            .withType(schema)
            .build()) {
      for (List<String> row : rows) {
        var group =
            new org.apache.parquet.example.data.simple.SimpleGroup(schema)
                .append("outcome", Float.parseFloat(row.get(3)))
                .append("age", Integer.parseInt(row.get(0)))
                .append("weight", Math.round(10 * Double.parseDouble(row.get(1))))
                .append("sex", row.get(2));
        out.write(
            withTime ? group.append("seen", 1_700_000_000_123_456_789L + row.hashCode()) : group);
      }
    }
    return file;
  }

  public Path arff(Path file) throws IOException {
    return text(
        file,
"""
% a comment
@RELATION r
@attribute 'age' numeric
@attribute weight real
@attribute sex {F,M}
@attribute outcome {0,1}
@data
""",
        (row, cells) ->
            row % 2 == 0
                ? String.join(", ", cells)
                : "{0 "
                    + cells.get(0)
                    + ", 1 "
                    + cells.get(1)
                    + (cells.get(2).equals("M") ? ", 2 'M'" : "")
                    + ", 3 "
                    + cells.get(3)
                    + "}",
        "");
  }

  public Path xlsx(Path file, int paddingBytes) throws IOException {
    StringBuilder sheet = new StringBuilder();
    List<List<String>> all = Stream.concat(Stream.of(NAMES), rows.stream()).toList();
    for (int row = 0; row < all.size(); row++) {
      sheet.append("<row r='").append(row + 1).append("'>");
      for (int at = 0; at < 4; at++) {
        String cell = all.get(row).get(at);
        sheet
            .append("<c r='")
            .append((char) ('A' + at))
            .append(row + 1)
            .append(
                NumberStyle.looksNumeric(cell)
                    ? "'><v>" + cell + "</v></c>"
                    : "' t='inlineStr'><is><t>" + cell + "</t></is></c>");
      }
      sheet.append("</row>");
    }
    String office = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    Map<String, String> parts =
        new TreeMap<>(
            Map.of(
                "[Content_Types].xml",
                    "<Types><Override PartName='/xl/workbook.xml' ContentType='"
                        + office
                        + "sheet.main+xml'/></Types>",
                "xl/workbook.xml",
                    "<workbook"
                        + " xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet"
                        + " name='s' sheetId='1' r:id='a'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                    "<Relationships><Relationship Id='a'"
                        + " Target='worksheets/sheet1.xml'/></Relationships>",
                "xl/worksheets/sheet1.xml",
                    "<worksheet><sheetData>" + sheet + "</sheetData></worksheet>",
                "xl/sharedStrings.xml", "<sst>" + " ".repeat(paddingBytes) + "</sst>"));
    Files.createDirectories(file.getParent());
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return file;
  }
}
