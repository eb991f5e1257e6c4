package decsvm.options;

/** Where an option may be given. */
public enum Place {
  STAGE("the Spark ML stage"),
  TRAIN("train without --epsilon"),
  SITE("a site with --exact"),
  /** Nothing here may be a path, or act on a site's machine. */
  STUDY_FILE("a study file"),
  PRIVATE_TRAIN(
      "train with --epsilon, which rehearses a private study; leave --epsilon out, as sites would"
          + " pass --exact"),
  PRIVATE_SITE("a private study; it needs --exact at every site");

  final String inWords;

  Place(String inWords) {
    this.inWords = inWords;
  }

  String spelling(Option<?> option) {
    return this == STAGE ? option.key() : "--" + option.name();
  }
}
