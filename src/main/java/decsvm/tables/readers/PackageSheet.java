package decsvm.tables.readers;

import decsvm.Limits;
import decsvm.Words;
import decsvm.store.Storage;
import decsvm.tables.readers.packages.Cases;
import decsvm.tables.readers.packages.Clock;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Stata, SPSS or SAS file. */
record PackageSheet(
    DataFile file,
    Cases.Kind kind,
    @Nullable String encoding,
    List<Cases.Variable> variables,
    Map<String, Codes> codes)
    implements Sheet, Sheet.Piece {
  static PackageSheet open(DataFile file, Cases.Kind kind, Opening opening) throws IOException {
    String encoding = opening.options().encoding();
    try (Cases cases =
        new PackageSheet(file, kind, encoding, List.of(), Map.of()).cases(opening.storage())) {
      List<Cases.Variable> variables = cases.variables();
      cases
          .weight()
          .filter(name -> !opening.expectedNames().contains(Cells.key(name)))
          .ifPresent(
              name ->
                  opening
                      .notes()
                      .accept(
                          file.shownAs()
                              + " weights its cases by "
                              + Cells.quote(name)
                              + ", which is read as a plain column; name it in --weight or"
                              + " --ignore"));
      return new PackageSheet(file, kind, encoding, variables, codesInUse(cases, variables));
    }
  }

  /** Takes a pass, if some variable has labels. */
  private static Map<String, Codes> codesInUse(Cases cases, List<Cases.Variable> variables)
      throws IOException {
    Map<Integer, Codes> found = new HashMap<>();
    IntStream.range(0, variables.size())
        .filter(at -> !variables.get(at).labels().isEmpty() && variables.get(at).clock() == null)
        .forEach(
            at -> found.put(at, new Codes(distinct(variables.get(at).labels()), new HashSet<>())));
    for (Optional<Object[]> row = found.isEmpty() ? Optional.empty() : cases.next();
        row.isPresent();
        row = cases.next()) {
      Object[] cells = row.get();
      found.forEach(
          (at, codes) -> {
            if (codes.used().size() < Limits.CATEGORIES) {
              codes.used().add(Cells.codeKey(plain(cells[at])));
            }
          });
    }
    return found.entrySet().stream()
        .collect(
            Collectors.toMap(
                each -> Cells.tidy(variables.get(each.getKey()).name()),
                Map.Entry::getValue,
                (one, other) -> one));
  }

  /** Codes stay apart, even if they share a label or theirs is blank. */
  private static Map<String, String> distinct(Map<Object, String> labels) {
    Map<String, Long> uses =
        labels.values().stream().collect(Collectors.groupingBy(Cells::key, Collectors.counting()));
    Map<String, String> distinct = new HashMap<>();
    labels.forEach(
        (code, label) ->
            distinct.put(
                Cells.codeKey(plain(code)),
                label.isBlank()
                    ? plain(code)
                    : uses.getOrDefault(Cells.key(label), 1L) > 1
                        ? label + " (" + plain(code) + ")"
                        : label));
    return distinct;
  }

  private static String plain(Object value) {
    return value instanceof Double number ? Words.number(number) : value.toString();
  }

  private Cases cases(Storage storage) throws IOException {
    return kind.open(
        () -> file.open(storage, 0), encoding == null ? null : Charset.forName(encoding));
  }

  @Override
  public List<String> columns() {
    return variables.stream().map(variable -> Cells.tidy(variable.name())).toList();
  }

  @Override
  public boolean isText() {
    return false;
  }

  @Override
  public Map<String, Header.Hint> hints() {
    return variables.stream()
        .filter(variable -> variable.clock() != null)
        .collect(
            Collectors.toMap(
                variable -> Cells.tidy(variable.name()),
                variable -> Header.Hint.DATES,
                (one, other) -> one));
  }

  @Override
  public List<Piece> pieces(Cutter cutter) {
    return List.of(this);
  }

  @Override
  public Iterator<Entry> entries(Storage storage) throws IOException {
    Cases cases = cases(storage);
    Cutter.closeWithTask(cases);
    return Sheet.numbered(
        () ->
            cases
                .next()
                .map(
                    row ->
                        IntStream.range(0, row.length)
                            .mapToObj(at -> text(variables.get(at), row[at]))
                            .toArray(String[]::new)));
  }

  private static String text(Cases.Variable variable, Object value) {
    Clock clock = variable.clock();
    return value.equals("")
        ? ""
        : clock != null && value instanceof Double count ? clock.text(count) : plain(value);
  }
}
