package decsvm.options;

/** Where an option may be given. */
public enum Place {
  STAGE("the Spark ML stage"),
  TRAIN("train"),
  SITE("a site"),
  /** Nothing here may be a path, or act on a site's machine. */
  STUDY_FILE("a study file"),
  PRIVATE_TRAIN("train with --epsilon"),
  PRIVATE_SITE("a site with --epsilon");

  final String inWords;

  Place(String inWords) {
    this.inWords = inWords;
  }

  String spelling(Option<?> option) {
    return this == STAGE ? option.key() : "--" + option.name();
  }
}
