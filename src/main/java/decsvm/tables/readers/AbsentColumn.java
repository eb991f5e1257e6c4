package decsvm.tables.readers;

import decsvm.BadInputException;

/**
 * A table lacks a column that the settings name. The name, unlike the message, holds nothing of the
 * table.
 */
public final class AbsentColumn extends BadInputException {
  private static final long serialVersionUID = 1L;
  public final String name;

  AbsentColumn(String name, String message) {
    super(message);
    this.name = name;
  }
}
