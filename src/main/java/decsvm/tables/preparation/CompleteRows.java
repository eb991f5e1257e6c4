package decsvm.tables.preparation;

import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Finds the rows that have a value in every column of the model. */
final class CompleteRows implements Serializable {
  private static final long serialVersionUID = 1L;
  private final Header header;
  private final Gaps gaps;
  private final int label;
  private final int weight;

  /** The columns that have both values and gaps. */
  private final int[] places;

  /**
   * @param drops false to take every row for complete
   */
  CompleteRows(Header header, Profile profile, Gaps gaps, boolean drops) {
    this.header = header;
    this.gaps = gaps;
    this.label = profile.column(Profile.Use.LABEL);
    this.weight = profile.column(Profile.Use.WEIGHT);
    this.places =
        IntStream.range(0, drops ? profile.uses.length : 0)
            .filter(
                at ->
                    profile.uses[at].feeds()
                        && profile.total(at).gaps > 0
                        && profile.total(at).present() > 0
                        && !Planner.isDates(profile.total(at)))
            .toArray();
  }

  private boolean counts(Entry row) {
    return !row.isTotals()
        && !gaps.has(row.cells()[label])
        && !Profile.isWeightless(header, row, weight);
  }

  private boolean lacks(Entry row, int at) {
    String cell = row.cells()[places[at]];
    return gaps.has(cell) || Gaps.isError(cell) || gaps.has(header.measure(row, places[at]));
  }

  Incomplete count(Table table) {
    return places.length == 0
        ? Incomplete.NONE
        : Incomplete.of(
            table.rows().filter(this::counts),
            Arrays.stream(places).mapToObj(header.columns()::get).toList(),
            this::lacks);
  }

  /** Rows that are left out for another reason stay, to be counted under that. */
  Table of(Table table) {
    return new Table(
        header,
        table
            .rows()
            .filter(
                row ->
                    !counts(row)
                        || IntStream.range(0, places.length).noneMatch(at -> lacks(row, at))));
  }

  /** Throws if a site has rows before, and none after. */
  void requireEachSite(Profile before, Profile after) {
    before
        .bySite(label)
        .forEach(
            (site, labels) -> {
              if (places.length > 0
                  && !after.sitesPooled
                  && !after.bySite(label).containsKey(site)) {
                new Incomplete(
                        Arrays.stream(places).mapToObj(header.columns()::get).toList(),
                        LongStream.concat(
                                LongStream.of(labels.present(), labels.present()),
                                Arrays.stream(places).mapToLong(at -> before.ofSite(site, at).gaps))
                            .toArray())
                    .requireSome(site);
              }
            });
  }
}
