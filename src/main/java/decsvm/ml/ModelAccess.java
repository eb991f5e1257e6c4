package decsvm.ml;

import decsvm.ml.internal.Fitted;
import decsvm.ml.internal.Inputs;

/** What {@code decsvm.ml.internal} needs of a model and its summary. Not for users. */
public final class ModelAccess {
  private ModelAccess() {}

  public static DeCSVMModel create(String uid, Hyperplane plane) {
    return new DeCSVMModel(uid, plane);
  }

  public static Inputs inputs(DeCSVMModel model) {
    return model.inputs();
  }

  /** A copy of the model that has these inputs. */
  public static DeCSVMModel with(DeCSVMModel model, Inputs inputs) {
    return model.with(inputs);
  }

  /** The fit that a summary tells of. */
  public static Fitted fitted(DeCSVMTrainingSummary summary) {
    return summary.fitted();
  }

  public static DeCSVMModel initial(DeCSVM estimator) {
    return estimator.initial();
  }
}
