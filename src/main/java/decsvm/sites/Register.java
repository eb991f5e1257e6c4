package decsvm.sites;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Where a site keeps its spent budget. With a key, this belongs to the key, so no study file can
 * start it afresh by renaming the site.
 *
 * @param all its own folder, and those in which earlier releases kept the same by the site's name
 */
public record Register(Memory own, List<Memory> all) {
  /** Of a site with no key. */
  public static Register byName(Memory ofName) {
    return new Register(ofName, List.of(ofName));
  }

  /**
   * Of a site with a key.
   *
   * @param isKeysOwn whether the state folder serves this key alone, so that every name in it was
   *     this site's
   */
  public static Register byKey(Memory state, String publicKey, Memory ofName, boolean isKeysOwn) {
    // No site's folder has such a name, since a name's first stop is spelled out.
    Memory own = state.within(".key-" + DigestUtils.sha256Hex(publicKey).substring(0, 32));
    return new Register(
        own,
        Stream.concat(Stream.of(own, ofName), isKeysOwn ? state.folders().stream() : Stream.empty())
            .distinct()
            .toList());
  }

  <T> List<T> read(String file, Class<T> type) {
    return all.stream().flatMap(memory -> memory.read(file, type).stream()).toList();
  }

  /** Two runs of one site may be under way, and neither may lose the other's entry. */
  void update(String file, Supplier<Optional<Object>> changed) {
    synchronized (Register.class) {
      own.whileLocked(
          true, () -> changed.get().ifPresent(content -> own.write(file, Letters.json(content))));
    }
  }
}
