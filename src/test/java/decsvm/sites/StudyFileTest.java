package decsvm.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import decsvm.BadInputException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

class StudyFileTest {
  private static final String TEXT =
      "label = outcome\nsite.north = "
          + new Key(new byte[32]).publicText()
          + "\nsite.St Mary = "
          + new Key(DigestUtils.sha256("b")).publicText()
          + "\nedge = north \"St Mary\"\n";

  @Test
  void spellingDoesNotChangeAStudyAndContentDoes() {
    String fingerprint = StudyFile.parse("s", TEXT).fingerprint();

    assertThat(
            StudyFile.parse(
                    "s",
                    "\uFEFF# ours\r\n" + TEXT.replace("\n", " \t\r\n\r\n").replace(" = ", "=  "))
                .fingerprint())
        .isEqualTo(fingerprint);
    assertThat(StudyFile.parse("s", TEXT + "reg-param = 1").fingerprint())
        .isNotEqualTo(fingerprint);
    assertThatThrownBy(() -> StudyFile.parse("s", TEXT.replace("decsvm12", "decsvm13")))
        .hasMessageContainingAll("line 2", "north", "slip");
  }

  @Property(tries = 1000, seed = "22")
  void anyDamageIsAStudyOrAClearError(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(TEXT);
    for (int change = random.nextInt(4); change >= 0; change--) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(3), "" + "=\"\n\r .,#e\0é".charAt(random.nextInt(11)));
    }
    Throwable thrown =
        org.assertj.core.api.Assertions.catchThrowable(
            () -> StudyFile.parse("s", text.toString()).fingerprint());

    assertThat(thrown == null || thrown instanceof BadInputException).as("%s", thrown).isTrue();
  }

  @Test
  void namesThatDifferOnlyInCaseGetFoldersThatDoNot() {
    List<String> names = List.of("North", "north", "South");

    assertThat(names.stream().map(name -> Mailbox.safe(name, names)))
        .containsExactly("=4Eorth", "north", "South");
  }
}
