package decsvm.tables.preparation;

import decsvm.Words;
import java.util.List;
import java.util.function.Consumer;

/** Finds numbers like -999 and 9999 that lie far from a column's other values. */
final class StandIns implements Planner.Check {
  /**
   * In spreads of the other values. A long tail reaches this far, but does not pile up on one
   * value.
   */
  private static final double FAR = 4;

  private static final double VERY_FAR = 20;
  private static final double PILE = 0.01;

  @Override
  public void run(Profile profile, int column, Labels labels, Consumer<String> notes) {
    ColumnTally all = profile.total(column);
    ColumnTally rest = ColumnTally.of(List.of(all));
    for (int at = 0; at < ColumnTally.STAND_INS.length; at++) {
      double value = ColumnTally.STAND_INS[at];
      rest.numbers -= all.counts[at];
      rest.negatives -= value < 0 ? all.counts[at] : 0;
      rest.sum -= all.counts[at] * value;
      rest.squares -= all.counts[at] * value * value;
    }
    for (int at = 0; at < ColumnTally.STAND_INS.length && rest.numbers >= 10; at++) {
      double value = ColumnTally.STAND_INS[at];
      long count = all.counts[at];
      double spreads = Math.abs(value - rest.mean()) / rest.deviation();
      boolean piled = count >= Math.max(3, PILE * all.numbers);
      boolean outside = !(value > all.least && value < all.most) || spreads > VERY_FAR;
      // One negative number that is near zero, as the column's spread goes, is just its tail.
      boolean tail = !piled && Math.abs(value) < rest.deviation();
      if (count > 0
          && !tail
          && ((value < 0 && rest.negatives == 0)
              || (outside && spreads > (piled ? FAR : VERY_FAR)))) {
        String text = Words.number(value);
        notes.accept(
            "the column "
                + profile.quoted(column)
                + " holds "
                + text
                + " in "
                + count
                + " rows, far from its other values; if that stands for a gap, pass --missing "
                + text);
      }
    }
  }
}
