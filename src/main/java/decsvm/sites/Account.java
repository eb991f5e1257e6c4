package decsvm.sites;

import decsvm.core.wire.Traffic;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The size of all the sites' mail, by sender and neighbour. */
final class Account {
  private final SecureSum secureSum;
  private final Traffic[] bySite;

  Account(SecureSum secureSum) {
    this.secureSum = secureSum;
    this.bySite =
        Arrays.stream(secureSum.post().graph().degrees())
            .mapToObj(Traffic::none)
            .toArray(Traffic[]::new);
  }

  /**
   * For each site its largest message and its bytes to each neighbour; zero for all but this one.
   */
  double[] term() {
    List<Link> links = secureSum.post().links();
    return IntStream.range(0, bySite.length)
        .boxed()
        .flatMapToDouble(
            site ->
                site != secureSum.post().own()
                    ? Arrays.stream(new double[1 + bySite[site].bytes().length])
                    : LongStream.concat(
                            LongStream.of(links.stream().mapToLong(Link::largest).max().orElse(0)),
                            links.stream().mapToLong(Link::bytes))
                        .asDoubleStream())
        .toArray();
  }

  /**
   * Takes the total of the terms, and adds the messages that carried it and those that end a run.
   */
  void settle(double[] total, int contentBytes) {
    DoubleBuffer sizes = DoubleBuffer.wrap(total);
    for (int site = 0; site < bySite.length; site++) {
      long largest = (long) sizes.get();
      int[] neighbours = secureSum.post().graph().neighbours(site);
      int[] told =
          IntStream.range(0, secureSum.relayLength())
              .mapToObj(secureSum.relay(site)::recipients)
              .flatMapToInt(Arrays::stream)
              .sorted()
              .toArray();
      long[] bytes = new long[neighbours.length];
      Arrays.setAll(
          bytes,
          at -> (long) sizes.get() + (secureSum.post().isByHand() ? 0 : Envelope.SEALED_BYTES));
      bySite[site] =
          new Traffic(bytes, largest)
              .plus(
                  at ->
                      Arrays.binarySearch(told, neighbours[at]) >= 0
                          ? Envelope.SEALED_BYTES + contentBytes
                          : 0);
    }
  }

  Traffic of(int site) {
    return bySite[site];
  }

  long bytes() {
    return Arrays.stream(bySite).flatMapToLong(traffic -> Arrays.stream(traffic.bytes())).sum();
  }
}
