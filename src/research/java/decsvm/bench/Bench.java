package decsvm.bench;

import decsvm.Words;
import decsvm.cli.Arguments;
import decsvm.cli.Command;
import decsvm.cli.Session;
import decsvm.options.Option;
import decsvm.options.Type;
import decsvm.study.PublicData;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Runs a benchmark and prints its table. */
public final class Bench implements Command {
  private static final Option<List<String>> WORKLOAD =
      Option.flag(
          "workload",
          Type.NAMES,
          "NAME,...",
          null,
          "for speed: "
              + Words.list(Words.choices(Workload.class))
              + "; for glmnet: "
              + Words.list(GlmnetBench.TABLES)
              + " (default: all)");
  private static final Option<Integer> REPEATS =
      Option.flag(
          "repeats",
          Type.COUNT,
          "N",
          null,
          "timed runs after one to warm up, splits, or draws of noise (default: 3, or 10 draws)");

  private enum Name {
    SPEED,
    SELECTION,
    RETRAINING,
    SQL,
    CLASSES,
    GLMNET,
    QUALITY,
    EXACT,
    PRIVACY,
    ODDS,
    ROUNDS,
    FAILURES,
    AGGREGATION,
    SITES,
    SUPERSTEP,
    SCALING,
    UNEVEN
  }

  @Override
  public String usage() {
    return "bench [" + String.join("|", Words.choices(Name.class)) + "]";
  }

  @Override
  public String purpose() {
    return "Compare speed (the default) or quality with peers, or measure rounds, bytes and time.";
  }

  @Override
  public List<Option<?>> flags() {
    return List.of(WORKLOAD, REPEATS, PublicData.DATA_DIR);
  }

  @Override
  public int mostWords() {
    return 1;
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    Name name =
        Words.choice(Name.class, arguments.words().isEmpty() ? "speed" : arguments.words().get(0));
    int repeats = arguments.find(REPEATS).orElse(3);
    PeerBench peers =
        new PeerBench(
            session.spark(), () -> PublicData.of(arguments, session), repeats, session::say);
    ScalingBench costs = new ScalingBench(session.spark(), repeats, session::say);
    ProductionBench production =
        new ProductionBench(
            session.spark(), () -> PublicData.of(arguments, session), repeats, session::say);
    switch (name) {
      case SPEED -> {
        for (Workload workload : workloads(arguments, session)) {
          session.print(peers.speed(workload) + "\n");
        }
      }
      case CLASSES -> session.print(new ClassesBench(session.spark(), session::say).run());
      case RETRAINING -> session.print(production.retraining());
      case SQL -> session.print(production.sql());
      case SELECTION -> session.print(peers.selection());
      case FAILURES ->
          session.print(new FailuresBench(PublicData.of(arguments, session), session::say).run());
      case ROUNDS ->
          session.print(new RoundsBench(PublicData.of(arguments, session), session::say).run());
      case SUPERSTEP -> session.print(new CostModel(session.spark(), session::say).run());
      case QUALITY ->
          session.print(
              new QualityBench(PublicData.of(arguments, session), repeats, session::say)
                  .againstPeers());
      case EXACT ->
          session.print(
              new QualityBench(PublicData.of(arguments, session), repeats, session::say).atSites());
      case PRIVACY ->
          session.print(
              new PrivacyBench(
                      PublicData.of(arguments, session),
                      arguments.find(REPEATS).orElse(10),
                      session::say)
                  .run());
      case ODDS ->
          session.print(
              new NoisyIntervalsBench(
                      PublicData.of(arguments, session),
                      arguments.find(REPEATS).orElse(200),
                      session::say)
                  .run());
      case GLMNET ->
          session.print(
              new GlmnetBench(PublicData.of(arguments, session), repeats, session::say)
                  .run(arguments.has(WORKLOAD) ? arguments.get(WORKLOAD) : GlmnetBench.TABLES));
      case AGGREGATION -> session.print(costs.aggregation(PublicData.of(arguments, session)));
      case SITES ->
          session.print(new SitesBench(PublicData.of(arguments, session), session::say).run(6));
      case UNEVEN -> session.print(costs.uneven());
      case SCALING -> session.print(costs.scaling());
    }
  }

  private static List<Workload> workloads(Arguments arguments, Session session) {
    if (arguments.has(WORKLOAD)) {
      return arguments.get(WORKLOAD).stream()
          .map(word -> Words.choice(Workload.class, word))
          .toList();
    }
    if (PublicData.folderIn(arguments).isEmpty()) {
      session.warn("the public data is left out; pass --data-dir or set DECSVM_DATA to include it");
      return Stream.of(Workload.values()).filter(workload -> !workload.isPublic()).toList();
    }
    return List.of(Workload.values());
  }
}
