package decsvm.tables.readers;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Spells Parquet's values as cells, as a cast to string in Spark would. */
final class ParquetRows extends RecordMaterializer<Entry> {
  private static final List<String> VECTOR_FIELDS = List.of("type", "size", "indices", "values");
  private static final long JULIAN_EPOCH_DAY = 2_440_588;
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuu-MM-dd HH:mm:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
          .toFormatter(Locale.ROOT);

  private final List<List<String>> cells = new ArrayList<>();
  private final BitSet nested = new BitSet();
  private final List<Numbers> vector =
      Stream.generate(Numbers::new).limit(VECTOR_FIELDS.size()).toList();
  private final Group root;

  ParquetRows(MessageType schema, @Nullable String vectorColumn) {
    List<Converter> fields = new ArrayList<>();
    for (Type field : schema.getFields()) {
      if (field.getName().equals(vectorColumn)) {
        fields.add(
            new Group(
                IntStream.range(0, vector.size())
                    .mapToObj(
                        at -> converter(field.asGroupType().getType(at), leaf -> vector.get(at)))
                    .toList()));
      } else if (isVector(field)) {
        fields.add(converter(field, leaf -> new Text(leaf, unused -> {})));
      } else {
        fields.add(column(field, unused -> {}));
      }
    }
    root = new Group(fields);
  }

  /** A struct has a cell of its own, and then one for each field. */
  private Converter column(Type field, Consumer<String> ofParent) {
    List<String> values = new ArrayList<>();
    nested.set(cells.size(), !field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED));
    cells.add(values);
    Consumer<String> cell = ofParent.andThen(values::add);
    return isStruct(field)
        ? new Group(
            field.asGroupType().getFields().stream().map(inner -> column(inner, cell)).toList())
        : converter(field, leaf -> new Text(leaf, cell));
  }

  private static boolean isStruct(Type field) {
    return !field.isPrimitive()
        && !isVector(field)
        && field.getLogicalTypeAnnotation() == null
        && !field.isRepetition(Type.Repetition.REPEATED);
  }

  /** The names of a field's cells, in order. */
  static Stream<String> names(Type field, String name, Map<String, Header.Hint> hints) {
    if (!isStruct(field)) {
      return Stream.of(name);
    }
    field
        .asGroupType()
        .getFields()
        .forEach(inner -> hints.put(name + "." + Cells.tidy(inner.getName()), Header.Hint.FIELD));
    hints.put(name, Header.Hint.STRUCT);
    return Stream.concat(
        Stream.of(name),
        field.asGroupType().getFields().stream()
            .flatMap(inner -> names(inner, name + "." + Cells.tidy(inner.getName()), hints)));
  }

  static boolean isInterval(Type field) {
    return field.getLogicalTypeAnnotation()
        instanceof LogicalTypeAnnotation.IntervalLogicalTypeAnnotation;
  }

  static boolean isVector(Type field) {
    return !field.isPrimitive()
        && field.asGroupType().getFields().stream()
            .map(Type::getName)
            .toList()
            .equals(VECTOR_FIELDS);
  }

  private static Converter converter(Type type, Function<PrimitiveType, Converter> leaf) {
    return type.isPrimitive()
        ? leaf.apply(type.asPrimitiveType())
        : new Group(
            type.asGroupType().getFields().stream().map(field -> converter(field, leaf)).toList());
  }

  @Override
  public GroupConverter getRootConverter() {
    return root;
  }

  @Override
  public Entry getCurrentRecord() {
    String[] row = new String[cells.size()];
    Arrays.setAll(
        row,
        at ->
            cells.get(at).isEmpty()
                ? ""
                : nested.get(at) ? cells.get(at).toString() : cells.get(at).get(0));
    cells.forEach(List::clear);
    double[] kind = vector.get(0).take();
    double[] size = vector.get(1).take();
    double[] indices = vector.get(2).take();
    double[] values = vector.get(3).take();
    return new Entry(
        0,
        0,
        row,
        kind.length == 0
            ? null
            : kind[0] == 1
                ? Vectors.dense(values)
                : Vectors.sparse(
                    (int) size[0],
                    Arrays.stream(indices).mapToInt(index -> (int) index).toArray(),
                    values));
  }

  private static final class Group extends GroupConverter {
    private final List<Converter> fields;

    Group(List<Converter> fields) {
      this.fields = fields;
    }

    @Override
    public Converter getConverter(int field) {
      return fields.get(field);
    }

    @Override
    public void start() {}

    @Override
    public void end() {}
  }

  private static final class Numbers extends PrimitiveConverter {
    private double[] values = new double[16];
    private int count;

    @Override
    public void addInt(int value) {
      addDouble(value);
    }

    @Override
    public void addDouble(double value) {
      values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
      values[count++] = value;
    }

    double[] take() {
      double[] taken = Arrays.copyOf(values, count);
      count = 0;
      return taken;
    }
  }

  private static final class Text extends PrimitiveConverter {
    private final PrimitiveType type;
    private final Consumer<String> cell;

    Text(PrimitiveType type, Consumer<String> cell) {
      this.type = type;
      this.cell = cell;
    }

    @Override
    public void addBoolean(boolean value) {
      cell.accept(Boolean.toString(value));
    }

    @Override
    public void addFloat(float value) {
      cell.accept(Float.toString(value));
    }

    @Override
    public void addDouble(double value) {
      cell.accept(Double.toString(value));
    }

    @Override
    public void addInt(int value) {
      addLong(isUnsigned() ? Integer.toUnsignedLong(value) : value);
    }

    private boolean isUnsigned() {
      return type.getLogicalTypeAnnotation()
              instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
          && !whole.isSigned();
    }

    @Override
    public void addLong(long value) {
      LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
      if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
        cell.accept(BigDecimal.valueOf(value, decimal.getScale()).toPlainString());
      } else if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
        cell.accept(LocalDate.ofEpochDay(value).toString());
      } else if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
        addTime(
            Instant.EPOCH.plus(value, ChronoUnit.valueOf(stamp.getUnit().name())),
            stamp.isAdjustedToUTC());
      } else if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
        cell.accept(
            LocalTime.MIDNIGHT.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString());
      } else {
        cell.accept(isUnsigned() ? Long.toUnsignedString(value) : Long.toString(value));
      }
    }

    private void addTime(Instant instant, boolean inLocalZone) {
      cell.accept(
          TIME.format(instant.atZone(inLocalZone ? ZoneId.systemDefault() : ZoneOffset.UTC)));
    }

    @Override
    public void addBinary(Binary value) {
      LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
      ByteBuffer bytes = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
      if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
        cell.accept(
            new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale()).toPlainString());
      } else if (type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT96) {
        addTime(
            Instant.ofEpochSecond(
                (bytes.getInt(Long.BYTES) - JULIAN_EPOCH_DAY) * 86_400, bytes.getLong(0)),
            true);
      } else if (isInterval(type)) {
        cell.accept(
            "P"
                + bytes.getInt()
                + "M"
                + bytes.getInt()
                + "DT"
                + BigDecimal.valueOf(Integer.toUnsignedLong(bytes.getInt()), 3).toPlainString()
                + "S");
      } else if (String.valueOf(meaning).equals("FLOAT16")) {
        int bits = bytes.getShort();
        int exponent = bits >> 10 & 31;
        double size =
            exponent == 31
                ? Double.NaN
                : Math.scalb(
                    (double) ((bits & 1023) + (exponent == 0 ? 0 : 1024)),
                    Math.max(1, exponent) - 25);
        addDouble(bits < 0 ? -size : size);
      } else if (meaning instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation) {
        cell.accept(type.stringifier().stringify(value));
      } else {
        cell.accept(value.toStringUsingUTF8());
      }
    }
  }
}
