package decsvm.core.problem;

import java.io.Serializable;

/** What the weight of each class's rows is multiplied by. */
public record ClassWeights(double negative, double positive) implements Serializable {
  public ClassWeights times(double factor) {
    return new ClassWeights(factor * negative, factor * positive);
  }

  public double total(double ofNegatives, double ofPositives) {
    return negative * ofNegatives + positive * ofPositives;
  }
}
