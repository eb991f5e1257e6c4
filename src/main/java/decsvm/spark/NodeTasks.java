package decsvm.spark;

import decsvm.core.admm.Node;
import decsvm.core.admm.NodeState;
import decsvm.core.graph.Network;
import decsvm.core.rows.Shard;
import decsvm.core.wire.Relay;
import decsvm.internals.KnownSize;
import decsvm.internals.Scala;
import decsvm.store.Parcel;
import java.io.Serializable;
import java.util.List;
import scala.collection.Iterator;

/** What a task does for each of its nodes. Shards and states come in the same order. */
final class NodeTasks {
  private NodeTasks() {}

  /** A node's state, with its number for addressing its messages. */
  static final class Held extends KnownSize {
    private static final long serialVersionUID = 1L;
    private final int node;
    private final NodeState state;

    Held(int node, NodeState state) {
      this.node = node;
      this.state = state;
    }

    int node() {
      return node;
    }

    NodeState state() {
      return state;
    }

    @Override
    public long estimatedSize() {
      return state.bytes();
    }
  }

  /**
   * Where each node sits in the graph.
   *
   * @param relays empty where Spark adds the sums
   * @param cores those that each task may use, which is more than one where tasks are fewer than
   *     cores
   */
  record Wiring(Network network, List<Relay> relays, int[] turnOf, int cores)
      implements Serializable {
    Visit visit(Shard rows, Held held) {
      int id = rows.node();
      return new Visit(
          new Node(rows, network.neighbours(id), relays.isEmpty() ? null : relays.get(id), cores),
          held.state(),
          turnOf[id]);
    }
  }

  /** Where nodes start: from nothing, or from a checkpoint. */
  interface Origin extends Serializable {
    NodeState stateOf(int node);
  }

  /** Makes one result from the nodes of a task. */
  interface Visitor<R> extends Serializable {
    R visit(java.util.Iterator<Visit> nodes);
  }

  record Visit(Node node, NodeState state, int turn) {}

  static final class Start extends Scala.Function1<Parcel<Shard>, Parcel<Held>> {
    private static final long serialVersionUID = 1L;
    private final Origin origin;

    Start(Origin origin) {
      this.origin = origin;
    }

    @Override
    public Parcel<Held> apply(Parcel<Shard> shard) {
      return new Parcel<>(new Held(shard.content().node(), origin.stateOf(shard.content().node())));
    }
  }

  /** Where rows are not needed no shards are given, so that none are read back from disk. */
  static Visit next(
      Shipped<Wiring> wiring, Iterator<Parcel<Shard>> shards, Iterator<Parcel<Held>> states) {
    Held held = states.next().content();
    return wiring
        .content()
        .visit(shards.hasNext() ? shards.next().content() : Shard.withoutRows(held.node()), held);
  }

  static final class Answer<R>
      extends Scala.Function2<
          Iterator<Parcel<Shard>>, Iterator<Parcel<Held>>, Iterator<Parcel<R>>> {
    private static final long serialVersionUID = 1L;
    private final Shipped<Wiring> wiring;
    private final Visitor<R> visitor;

    Answer(Shipped<Wiring> wiring, Visitor<R> visitor) {
      this.wiring = wiring;
      this.visitor = visitor;
    }

    @Override
    public Iterator<Parcel<R>> apply(
        Iterator<Parcel<Shard>> shards, Iterator<Parcel<Held>> states) {
      return Scala.iterator(
          List.of(
              new Parcel<>(
                  visitor.visit(
                      new java.util.Iterator<>() {
                        @Override
                        public boolean hasNext() {
                          return states.hasNext();
                        }

                        @Override
                        public Visit next() {
                          return NodeTasks.next(wiring, shards, states);
                        }
                      }))));
    }
  }
}
