package decsvm.sites;

import decsvm.Words;
import decsvm.core.wire.Query;
import decsvm.core.wire.SandwichSums;
import decsvm.core.wire.Scoring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A site's part of a sum.
 *
 * @param question all that it depends on beside the rows
 * @param mayBeLast whether the sites must add up their traffic with it
 * @param write is called only if no earlier start has sent it, and returns the numbers
 */
record Term(
    List<Content> contents,
    Object question,
    boolean mayBeLast,
    Function<FixedPointBuffer.Writer, double[][]> write,
    Function<FixedPointBuffer.Reader, double[][]> read) {
  /** Some of its numbers, for whoever approves the mail. */
  record Content(String what, long numbers, boolean noisy) {}

  /** Of exact numbers. */
  static Term of(String what, FixedPointBuffer.Grid grid, double[][] own) {
    return of(
        what,
        false,
        grid,
        Arrays.stream(own).mapToInt(vector -> vector.length).toArray(),
        () -> own);
  }

  static Term of(
      String what,
      boolean noisy,
      FixedPointBuffer.Grid grid,
      int[] shape,
      Supplier<double[][]> own) {
    return new Term(
        List.of(new Content(what, Arrays.stream(shape).asLongStream().sum(), noisy)),
        List.of(what, shape),
        false,
        buffer -> {
          double[][] vectors = own.get();
          Arrays.stream(vectors).forEach(vector -> buffer.put(grid, vector));
          return vectors;
        },
        buffer -> {
          double[][] total = Arrays.stream(shape).mapToObj(double[]::new).toArray(double[][]::new);
          Arrays.stream(total).forEach(vector -> buffer.get(grid, vector));
          return total;
        });
  }

  /**
   * An exact sum over rows.
   *
   * @param without how its words end if a site's rows are left out
   */
  static Term of(Query query, String without, Supplier<double[][]> own) {
    List<Query> members = new ArrayList<>();
    query.forEachMember(query.empty(), (member, unused) -> members.add(member));
    return new Term(
        members.stream()
            .map(member -> new Content(member.inWords() + without, Layout.numbers(member), false))
            .toList(),
        List.of(query, without),
        members.stream()
            .anyMatch(member -> member instanceof SandwichSums || member instanceof Scoring),
        buffer -> {
          double[][] term = own.get();
          Layout.write(query, term, buffer);
          return term;
        },
        buffer -> Layout.read(query, buffer));
  }

  Term perhapsLast() {
    return new Term(contents, question, true, write, read);
  }

  /** One line for each kind of content. */
  static String inWords(List<Term> terms) {
    return terms.stream()
        .flatMap(term -> term.contents().stream())
        .collect(
            Collectors.groupingBy(
                content -> content.what() + (content.noisy() ? ", with noise" : ", exact"),
                LinkedHashMap::new,
                Collectors.summingLong(Content::numbers)))
        .entrySet()
        .stream()
        .map(kind -> "- " + kind.getKey() + ": " + Words.count(kind.getValue(), "number") + "\n")
        .collect(Collectors.joining());
  }
}
