package decsvm.sites;

import decsvm.Words;
import decsvm.tables.preparation.Survey;

/**
 * What a site demands of an exact study, as DataSHIELD's filters do. They catch blunders, and prove
 * nothing.
 *
 * @param leastPeople at this site
 * @param leastInCategory the fewest people of a category that this site names
 * @param leastPerCoefficient people at the other sites
 */
public record Guards(int leastPeople, int leastInCategory, double leastPerCoefficient) {
  public void requirePeople(String site, Survey survey) {
    if (survey.people() < leastPeople) {
      throw new Halt(
          Words.format(
              "the site %s has fewer than %d %s, and refuses to take part (--min-rows)",
              site, leastPeople, survey.roles().group() == null ? "rows" : "people"));
    }
  }

  void requireRoomFor(int features, long otherPeople) {
    if (otherPeople < leastPerCoefficient * (features + 1)) {
      throw new Halt(
          Words.format(
              "%d coefficients are too many for totals over as few as %d people of the other sites."
                  + " Use fewer columns, or let every site lower --min-rows-per-coefficient from"
                  + " %s",
              features + 1, otherPeople, Words.number(leastPerCoefficient)),
          true);
    }
  }
}
