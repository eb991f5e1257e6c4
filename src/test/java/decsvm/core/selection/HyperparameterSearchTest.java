package decsvm.core.selection;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.ml.DeCSVM;
import decsvm.study.Sites;
import decsvm.testing.Samples;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HyperparameterSearchTest {
  private static final Sites MANY_WEAK_FEATURES =
      Sites.single(DefaultFitTest.Table.MANY_WEAK_FEATURES.rows.get());

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.31, 1})
  void theMixIsSearchedAtAnyGivenBandwidth(double bandwidth) {
    DeCSVM params = new DeCSVM().setBandwidth(bandwidth);
    Outcome searched = Samples.fit(MANY_WEAK_FEATURES, params);
    Outcome lassoAlone = Samples.fit(MANY_WEAK_FEATURES, params.setElasticNetParam(1));

    assertThat(searched.problem().loss().bandwidth()).isEqualTo(bandwidth);
    assertThat(searched.ledger().bytesSummed())
        .as("with no other mix they would be equal")
        .isGreaterThan(lassoAlone.ledger().bytesSummed());
    assertThat(searched.ledger().sums())
        .as("the three mixes share their sums")
        .isLessThan(2 * lassoAlone.ledger().sums());
  }

  @Test
  void aSharperCornerIsTriedWhereTheScoreStillFallsAtThePathsEnd() {
    Sites sites = Sites.single(Samples.rows(2000, 6, 1));
    DeCSVM params = new DeCSVM().setNumLambdas(6).setLambdaMinRatio(0.85);

    assertThat(Samples.fit(sites, params).ledger().sums())
        .isGreaterThan(Samples.fit(sites, params.setBandwidth(1)).ledger().sums());
  }
}
