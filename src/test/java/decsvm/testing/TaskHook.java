package decsvm.testing;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;

/** Lets a test act inside the executor as each task starts. {@link TestSpark} installs it. */
public final class TaskHook implements SparkPlugin {
  private static volatile Consumer<TaskContext> hook = task -> {};

  public static <T> T during(Consumer<TaskContext> atEachStart, Supplier<T> body) {
    hook = atEachStart;
    try {
      return body.get();
    } finally {
      hook = task -> {};
    }
  }

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void onTaskStart() {
        hook.accept(TaskContext.get());
      }
    };
  }
}
