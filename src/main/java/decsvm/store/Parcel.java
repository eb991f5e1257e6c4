package decsvm.store;

import com.esotericsoftware.kryo.DefaultSerializer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * Wraps whatever Spark stores or ships for us. Spark's Kryo cannot handle records or immutable
 * collections, so it is told to use Java serialization here; the bulk is primitive arrays anyway.
 */
@DefaultSerializer(JavaInKryo.class)
public record Parcel<T>(T content) implements Serializable {
  /** For a reader whose class loader may not know our classes, or know them as others. */
  public byte[] sealed() {
    return SerializationUtils.serialize(this);
  }

  @SuppressWarnings("unchecked")
  public static <T> Parcel<T> open(byte[] sealed) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(sealed))) {
      return (Parcel<T>) in.readObject();
    } catch (IOException | ClassNotFoundException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
