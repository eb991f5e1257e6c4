package decsvm.tables.preparation;

import decsvm.store.Fold;
import decsvm.store.Parcel;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** How many people there are, and how many hold each word of each column. Two of these merge. */
final class Holders implements Serializable {
  private static final long serialVersionUID = 1L;
  final Values[] words;
  long people;

  private Holders(int columns) {
    words = Stream.generate(Values::new).limit(columns).toArray(Values[]::new);
  }

  /** Where each row is a person. */
  static Holders ofRows(Profile profile) {
    Holders holders = new Holders(profile.uses.length);
    Arrays.setAll(holders.words, at -> profile.total(at).words);
    holders.people = profile.rows;
    return holders;
  }

  /** From each person's rows. */
  static Holders ofPeople(JavaRDD<Iterable<Parcel<Entry>>> everyone, Profile profile, Gaps gaps) {
    int columns = profile.uses.length;
    int[] worded =
        IntStream.range(0, columns)
            .filter(at -> !profile.total(at).words.spellings().isEmpty())
            .toArray();
    return new Fold<Iterable<Parcel<Entry>>, Holders>(
            () -> new Holders(columns),
            (holders, person) -> {
              holders.people++;
              for (int at : worded) {
                Set<String> seen = new HashSet<>();
                for (Parcel<Entry> row : person) {
                  String cell = row.content().cells()[at];
                  if (!gaps.has(cell) && !Gaps.isError(cell) && seen.add(Cells.codeKey(cell))) {
                    holders.words[at].add(cell);
                  }
                }
              }
            },
            Holders::merge)
        .inOrder(everyone);
  }

  private Holders merge(Holders other) {
    people += other.people;
    IntStream.range(0, words.length).forEach(at -> words[at].merge(other.words[at]));
    return this;
  }
}
