package decsvm.core.wire;

/** The bins of a histogram of margins. They are 1/128 wide at 0, and widen to cover all margins. */
public final class MarginBins {
  public static final int COUNT = 1024;
  private static final double REACH = 4;

  private MarginBins() {}

  public static void add(double margin, double weight, double[] histogram) {
    double squeezed = margin / (REACH + Math.abs(margin));
    histogram[Math.min(COUNT - 1, (int) ((squeezed + 1) * COUNT / 2))] += weight;
  }

  /** The margin in the middle of a bin. */
  public static double margin(int bin) {
    double squeezed = (2 * bin + 1.0) / COUNT - 1;
    return REACH * squeezed / (1 - Math.abs(squeezed));
  }
}
