package decsvm.spark;

import decsvm.core.graph.Network;
import decsvm.core.rows.Intake;
import decsvm.core.selection.Progress;
import decsvm.core.selection.Training;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.internals.JobGroupWatch;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a fit on Spark, through failures. Spark itself retries a failed task. When cached rows or
 * state are lost, this places the rows again and goes on from the last checkpoint, or from the
 * start; the fit is deterministic, so the result is the same.
 */
public final class SparkFit {
  private static final Logger LOG = LoggerFactory.getLogger(SparkFit.class);
  private static final int MOST_RESTARTS = 20;

  /** The steps of a fit that ends in an R. */
  public interface Plan<R> {
    Nodes place(Scope scope);

    /** The graph over the sites. */
    Network connect(List<String> sites);

    Aggregation aggregation();

    /** Must depend on the params and its arguments alone: its bytes identify a checkpoint. */
    Training start(Network network, Nodes nodes);

    void report(Progress progress);

    boolean isPastDeadline();

    R finish(Training training, Engine engine, Nodes nodes, Network sites);
  }

  private final SparkContext spark;
  private final Configuration files;
  private final String uid;
  private final int checkpointInterval;
  private final Map<String, Checkpoints> written = new HashMap<>();

  /**
   * @param checkpointInterval in rounds, or -1 for never
   */
  public SparkFit(SparkContext spark, Configuration files, String uid, int checkpointInterval) {
    this.spark = spark;
    this.files = files;
    this.uid = uid;
    this.checkpointInterval = checkpointInterval;
  }

  public <R> R run(Plan<R> plan) {
    try (JobGroupWatch group = new JobGroupWatch(spark)) {
      for (int restarts = 0; ; restarts++) {
        Scope scope = new Scope(spark, uid);
        try (scope) {
          return attempt(plan, scope, group);
        } catch (Exception failure) {
          // Scala throws SparkException undeclared, so it can only be caught as an Exception.
          if (restarts == MOST_RESTARTS || !scope.hasLostBlock(failure)) {
            return ExceptionUtils.rethrow(failure);
          }
          LOG.warn("{} lost cached rows or state, and is placing its rows again", uid);
        }
      }
    } finally {
      // SIGTERM stops the context, and the rerun will need the checkpoint.
      written
          .values()
          .forEach(
              each ->
                  each.close(
                      spark.isStopped() || ShutdownHookManager.get().isShutdownInProgress()));
    }
  }

  private <R> R attempt(Plan<R> plan, Scope scope, JobGroupWatch group)
      throws IOException, InterruptedException, SparkException {
    Nodes nodes = plan.place(scope);
    Network sites = plan.connect(nodes.sites());
    Network network = sites.inPieces(nodes.pieces());
    Training training = plan.start(network, nodes);
    GraphXEngine engine = new GraphXEngine(scope, nodes, network, plan.aggregation());
    Checkpoints checkpoints = checkpointsOf(training, plan.aggregation(), nodes);
    if (checkpoints != null) {
      training = checkpoints.restore(engine).orElse(training);
    }
    int saved = training.rounds();
    while (!training.isDone()) {
      if (Thread.interrupted()) {
        throw new InterruptedException(uid + " was interrupted");
      }
      scope.describe("from round " + (training.rounds() + 1));
      if (plan.isPastDeadline()) {
        training.passDeadline();
      }
      training.advance(engine);
      if (group.isCancelled()) {
        throw new SparkException(uid + " was cancelled");
      }
      if (checkpoints != null
          && !training.isDone()
          && training.rounds() - saved >= checkpointInterval) {
        scope.describe("checkpoint round " + training.rounds());
        checkpoints.save(training, engine);
        saved = training.rounds();
      }
      training.progress().ifPresent(plan::report);
    }
    scope.describe("collect the nodes' estimates");
    R result = plan.finish(training, engine, nodes, sites);
    if (group.isCancelled()) {
      throw new SparkException(uid + " was cancelled");
    }
    if (checkpoints != null) {
      checkpoints.deleteOrphans();
    }
    return result;
  }

  /**
   * The optimum does not depend on which node holds a row, so only folds tie a checkpoint to that.
   */
  private @Nullable Checkpoints checkpointsOf(
      Training fresh, Aggregation aggregation, Nodes nodes) {
    if (checkpointInterval < 1 || spark.getCheckpointDir().isEmpty()) {
      return null;
    }
    long[] checksums =
        (fresh.hasFolds() ? nodes.intakes() : List.of(Intake.total(nodes.intakes())))
            .stream().mapToLong(Intake::checksum).toArray();
    byte[] identity = SerializationUtils.serialize(new Object[] {fresh, aggregation, checksums});
    return written.computeIfAbsent(
        DigestUtils.sha256Hex(identity).substring(0, 32),
        fingerprint -> new Checkpoints(files, spark.getCheckpointDir().get(), fingerprint));
  }
}
