package decsvm.core.rows;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.core.loss.Classes;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Collection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The size of a stream of rows, a checksum that ignores their order, and the first thing wrong with
 * them. A fault travels as a value: thrown from a task, it would be retried and reach the user
 * inside a stack trace.
 */
public final class Intake implements Serializable {
  private static final long serialVersionUID = 1L;

  private long rows;
  private long bytes;
  private long checksum;
  private int width = -1;
  private @Nullable String fault;

  /**
   * The labels of the rows that have weight. One past the limit stands for any that is no class's
   * number.
   */
  private final BitSet labels = new BitSet();

  public static Intake total(Collection<Intake> parts) {
    Intake total = new Intake();
    parts.forEach(total::merge);
    return total;
  }

  /** The size of one of this many equal parts. */
  public Intake share(int parts) {
    Intake part = new Intake();
    part.rows = rows / parts;
    part.bytes = bytes / parts;
    return part;
  }

  public long rows() {
    return rows;
  }

  public long bytes() {
    return bytes;
  }

  public long checksum() {
    return checksum;
  }

  public int width() {
    return width;
  }

  /** Empty unless the labels are numbers from 0, and three or more are found or declared. */
  public Optional<Classes> classes(int declared) {
    return labels.cardinality() < (declared > 2 ? 2 : 3) || labels.get(Limits.CLASSES)
        ? Optional.empty()
        : Optional.of(new Classes(labels.stream().toArray(), declared));
  }

  boolean isSound() {
    return fault == null;
  }

  public void refuse(String cause) {
    if (fault == null) {
      fault = cause;
    }
  }

  /** Counts the row, and says whether it can be stored. */
  public boolean admit(Example row, long digest) {
    rows++;
    bytes += row.bytes();
    checksum += digest;
    if (!Double.isFinite(row.label())) {
      refuse("a label is " + row.label());
    } else if (!Double.isFinite(row.weight()) || row.weight() < 0) {
      refuse("a weight is " + row.weight() + "; weights must be finite and not negative");
    } else if (row.width() > Limits.FEATURES) {
      refuse("the rows have " + row.width() + " features; the limit is " + Limits.FEATURES);
    }
    if (row.weight() > 0) {
      labels.set(
          row.label() >= 0 && row.label() < Limits.CLASSES && row.label() == (int) row.label()
              ? (int) row.label()
              : Limits.CLASSES);
    }
    noteWidth(row.width());
    return isSound();
  }

  private void noteWidth(int seen) {
    if (width >= 0 && seen != width) {
      refuse("the feature vectors differ in size: found " + width + " and " + seen);
    }
    width = seen;
  }

  public Intake merge(Intake other) {
    rows += other.rows;
    bytes += other.bytes;
    checksum += other.checksum;
    labels.or(other.labels);
    if (other.fault != null) {
      refuse(other.fault);
    }
    if (other.width >= 0) {
      noteWidth(other.width);
    }
    return this;
  }

  /** Throws, with the cause, unless there are rows and all could be stored. */
  public Intake requireSound() {
    if (fault != null) {
      throw new BadInputException(fault);
    }
    if (rows == 0) {
      throw new BadInputException("the data has no rows");
    }
    if (width == 0) {
      throw new BadInputException("the rows have no features");
    }
    return this;
  }
}
