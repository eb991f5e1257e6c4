package decsvm.spark;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Intake;
import decsvm.core.rows.Shard;
import decsvm.core.rows.ShardBuilder;
import decsvm.store.Parcel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;

/** Decides which node each row belongs to, and caches it there. Rows move here or never. */
public final class Placement {
  /** Input partitions this even are left where they are. */
  private static final double EVEN_ENOUGH = 1.05;

  private final Scope scope;
  private final Folds folds;
  private final Room room;
  private JavaRDD<Arrival> rows;
  private boolean marksPieces;

  public Placement(Scope scope, JavaRDD<Arrival> rows, Folds folds) {
    this.scope = scope;
    this.rows = rows;
    this.folds = folds;
    this.room = Room.of(scope.spark());
    if (rows.getNumPartitions() == 0) {
      throw new BadInputException("the data has no rows");
    }
  }

  /**
   * Each input partition is a site, named by its index. An empty one is left out, unless the graph
   * names it.
   */
  public Nodes byPartition(Set<String> named) {
    requireFew(rows.getNumPartitions(), "the input has %d partitions; set numNodes or coalesce it");
    Nodes all = inPlace();
    List<Integer> used =
        IntStream.range(0, all.sites().size())
            .filter(at -> all.intakes().get(at).rows() > 0 || named.contains(all.sites().get(at)))
            .boxed()
            .toList();
    List<String> names = used.stream().map(String::valueOf).toList();
    if (!fits(all)) {
      scope.release(all.shards());
      return moved(
          census ->
              new Deal(
                  names,
                  used.stream().map(at -> Intake.total(census.get(at).values())).toList(),
                  (partition, row, rank) -> Collections.binarySearch(used, partition)));
    }
    if (used.size() == all.sites().size()) {
      return all;
    }
    RDD<Parcel<Shard>> renumbered =
        all.shards()
            .toJavaRDD()
            .map(Parcel::content)
            .filter(shard -> Collections.binarySearch(used, shard.node()) >= 0)
            .map(
                shard ->
                    new Parcel<>(
                        shard.with(Collections.binarySearch(used, shard.node()), shard.blocks())))
            .rdd();
    int[] turns = used.stream().mapToInt(node -> all.turnOf()[node]).sorted().toArray();
    return new Nodes(
        renumbered,
        names,
        ones(used.size()),
        used.stream().mapToInt(node -> all.taskOf()[node]).toArray(),
        used.stream().mapToInt(node -> Arrays.binarySearch(turns, all.turnOf()[node])).toArray(),
        used.stream().map(all.intakes()::get).toList());
  }

  /** Deals the rows out to this many sites. */
  public Nodes evenly(int count) {
    requireFew(count, "numNodes is %d");
    if (rows.getNumPartitions() == count) {
      Nodes nodes = inPlace();
      LongSummaryStatistics sizes =
          nodes.intakes().stream().mapToLong(Intake::rows).summaryStatistics();
      if (fits(nodes) && sizes.getMin() > 0 && sizes.getMax() <= EVEN_ENOUGH * sizes.getMin() + 1) {
        return nodes;
      }
      scope.release(nodes.shards());
    }
    return dealt(count);
  }

  /** The same, wherever the rows lie now. A group's rows go to one node. */
  public Nodes dealt(int count) {
    return moved(
        census -> {
          Intake total =
              Intake.total(census.stream().flatMap(sites -> sites.values().stream()).toList());
          return new Deal(
              Network.numberedNames(count),
              Collections.nCopies(count, total.share(count)),
              (partition, row, rank) -> (int) (rank % count));
        });
  }

  /**
   * Each row names its site.
   *
   * @param withRelays adds to the sites that have rows those that only relay
   * @param marked whether each site that lies on several nodes gets a feature that marks its rows
   */
  public Nodes bySite(UnaryOperator<List<String>> withRelays, boolean marked) {
    marksPieces = marked;
    return moved(
        census -> {
          Map<String, Intake> sites = new HashMap<>();
          census.forEach(
              found ->
                  found.forEach(
                      (site, intake) ->
                          sites.computeIfAbsent(site, unused -> new Intake()).merge(intake)));
          requireFew(sites.size(), "nodeCol has %d or more distinct values");
          List<String> names =
              withRelays
                  .apply(sites.keySet().stream().sorted(Network.nameOrder()).toList())
                  .stream()
                  .sorted(Network.nameOrder())
                  .toList();
          HashMap<String, Integer> numbers = new HashMap<>();
          names.forEach(name -> numbers.put(name, numbers.size()));
          return new Deal(
              names,
              names.stream().map(name -> sites.getOrDefault(name, new Intake())).toList(),
              (partition, row, rank) -> numbers.getOrDefault(Inventory.siteOf(row), -1));
        });
  }

  private static void requireFew(int nodes, String cause) {
    if (nodes > Limits.NODES) {
      throw new BadInputException(
          "the limit is " + Limits.NODES + " nodes, but " + Words.format(cause, nodes));
    }
  }

  private static int[] ones(int count) {
    return IntStream.range(0, count).map(site -> 1).toArray();
  }

  private int tasksFor(int nodes) {
    return Math.max(1, Math.min(nodes, scope.spark().defaultParallelism()));
  }

  private boolean fits(Nodes nodes) {
    return nodes.intakes().stream().allMatch(intake -> intake.bytes() <= room.perTask());
  }

  /**
   * Several partitions share a task if they are small enough, which is not known until they are
   * read.
   */
  private Nodes inPlace() {
    int partitions = rows.getNumPartitions();
    int tasks = tasksFor(partitions);
    long each = room.perTask() / ((partitions + tasks - 1) / tasks);
    Nodes nodes = inPlace(tasks, each);
    long largest = nodes.intakes().stream().mapToLong(Intake::bytes).max().orElse(0);
    if (largest <= each || !fits(nodes)) {
      return nodes;
    }
    scope.release(nodes.shards());
    long perTask = room.perTask() / largest;
    return inPlace((int) ((partitions + perTask - 1) / perTask), Long.MAX_VALUE);
  }

  private Nodes inPlace(int tasks, long mostBytes) {
    Folds dealing = folds;
    boolean checkpointed = scope.spark().getCheckpointDir().isDefined();
    int partitions = rows.getNumPartitions();
    JavaRDD<Parcel<Shard>> shards =
        rows.mapPartitionsWithIndex(
            (partition, arrivals) -> {
              ShardBuilder builder = new ShardBuilder(partition, dealing, mostBytes, checkpointed);
              arrivals.forEachRemaining(row -> row.addTo(builder));
              return List.of(new Parcel<>(builder.build())).iterator();
            },
            false);
    TaskCoalescer coalescer = new TaskCoalescer(partitions, tasks);
    return counted(
        coalescer.coalesce(shards.rdd()),
        Network.numberedNames(partitions),
        ones(partitions),
        IntStream.range(0, partitions).map(coalescer::taskOf).toArray(),
        coalescer.turnOf);
  }

  /** The site of a row, given its rank among all rows. */
  private interface SiteOf extends Serializable {
    int of(int partition, Arrival row, long rank);
  }

  private record Deal(List<String> names, List<Intake> sizes, SiteOf siteOf) {}

  /** The input is read twice. If the two differ it is cached, and so held to one version. */
  private Nodes moved(Function<List<Map<String, Intake>>, Deal> plan) {
    return tryToMove(plan)
        .or(
            () -> {
              rows =
                  scope
                      .cache(rows.map(Parcel::new).rdd(), "input")
                      .toJavaRDD()
                      .map(Parcel::content);
              return tryToMove(plan);
            })
        .orElseThrow(
            () ->
                new BadInputException(
                    "the rows differ each time that the input is computed; write it out or"
                        + " checkpoint it first"));
  }

  private Optional<Nodes> tryToMove(Function<List<Map<String, Intake>>, Deal> plan) {
    scope.describe("count rows");
    JavaRDD<Parcel<Inventory>> inventories =
        scope
            .cache(
                rows.mapPartitions(
                        arrivals -> List.of(new Parcel<>(Inventory.of(arrivals))).iterator())
                    .rdd(),
                "inventory")
            .toJavaRDD();
    List<Map<String, Intake>> census =
        Sums.collect(inventories.map(inventory -> new Parcel<>(inventory.content().sites())).rdd());
    List<Intake> byPartition = census.stream().map(sites -> Intake.total(sites.values())).toList();
    Intake expected = Intake.total(byPartition).requireSound();
    Deal deal = plan.apply(census);
    int[] pieces = room.pieces(deal.sizes());
    int[] taskOf =
        balanced(
            IntStream.range(0, pieces.length)
                .boxed()
                .flatMap(
                    site ->
                        Collections.nCopies(
                            pieces[site], deal.sizes().get(site).bytes() / pieces[site])
                            .stream())
                .toList());
    Nodes nodes =
        counted(
            RowShuffle.toShards(
                rows,
                inventories,
                router(deal.siteOf(), pieces, byPartition),
                taskOf,
                builders(pieces)),
            deal.names(),
            pieces,
            taskOf,
            IntStream.range(0, taskOf.length).toArray());
    scope.release(inventories.rdd());
    Intake placed = Intake.total(nodes.intakes());
    if (placed.rows() == expected.rows() && placed.checksum() == expected.checksum()) {
      return Optional.of(nodes);
    }
    scope.release(nodes.shards());
    return Optional.empty();
  }

  private RowShuffle.Builders builders(int[] pieces) {
    Folds dealing = folds;
    int[] marked =
        IntStream.range(0, pieces.length).filter(site -> marksPieces && pieces[site] > 1).toArray();
    int[] markerOf =
        IntStream.range(0, pieces.length)
            .flatMap(
                site ->
                    IntStream.range(0, pieces[site])
                        .map(piece -> Math.max(-1, Arrays.binarySearch(marked, site))))
            .toArray();
    return node ->
        new ShardBuilder(node, dealing, Long.MAX_VALUE, true)
            .marking(marked.length, markerOf[node]);
  }

  private static RowShuffle.Router router(SiteOf siteOf, int[] pieces, List<Intake> byPartition) {
    long[] firstRank = new long[byPartition.size()];
    Arrays.setAll(
        firstRank, at -> at == 0 ? 0 : firstRank[at - 1] + byPartition.get(at - 1).rows());
    int[] firstNode = new int[pieces.length];
    Arrays.setAll(firstNode, site -> site == 0 ? 0 : firstNode[site - 1] + pieces[site - 1]);
    return (partition, inventory) -> {
      ToIntFunction<Example> ranks = inventory.ranks();
      return row -> {
        Example example = Objects.requireNonNull(row.example());
        long rank =
            example.group() != Example.ALONE
                ? example.group() >>> 1
                : firstRank[partition] + ranks.applyAsInt(example);
        int site = siteOf.of(partition, row, rank);
        return site < 0 ? site : firstNode[site] + Math.floorMod(Example.mix(rank), pieces[site]);
      };
    };
  }

  /** Runs of nodes of about equal size, and no more tasks than cores or memory call for. */
  private int[] balanced(List<Long> bytes) {
    long left = bytes.stream().mapToLong(Long::longValue).sum();
    long tasks =
        Math.min(bytes.size(), Math.max(tasksFor(bytes.size()), 2 * left / room.perTask()));
    int[] taskOf = new int[bytes.size()];
    long load = bytes.get(0);
    for (int node = 1; node < taskOf.length; node++) {
      long tasksLeft = tasks - taskOf[node - 1];
      boolean isFull = (load + bytes.get(node) / 2) * tasksLeft > left;
      boolean begins = tasksLeft > 1 && (isFull || tasksLeft > taskOf.length - node);
      taskOf[node] = taskOf[node - 1] + (begins ? 1 : 0);
      left -= begins ? load : 0;
      load = bytes.get(node) + (begins ? 0 : load);
    }
    return taskOf;
  }

  private Nodes counted(
      RDD<Parcel<Shard>> shards, List<String> names, int[] pieces, int[] taskOf, int[] turnOf) {
    scope.describe("place rows on " + names.size() + " nodes");
    TreeMap<Integer, Intake> intakes = new TreeMap<>();
    Sums.collect(
            scope
                .pin(shards, "rows")
                .toJavaRDD()
                .mapPartitions(
                    parcels -> {
                      Map<Integer, Intake> found = new HashMap<>();
                      parcels.forEachRemaining(
                          parcel -> found.put(parcel.content().node(), parcel.content().intake()));
                      return List.of(new Parcel<>(found)).iterator();
                    })
                .rdd())
        .forEach(intakes::putAll);
    room.requireFor(
        Intake.total(intakes.values()).requireSound().width(), shards.getNumPartitions());
    return new Nodes(shards, names, pieces, taskOf, turnOf, List.copyOf(intakes.values()));
  }
}
