package org.petrichor.statespace;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.petrichor.api.SolveOptions;
import org.petrichor.expr.Term;
import org.petrichor.markov.Chain;
import org.petrichor.markov.SparseMatrix;
import org.petrichor.net.FiringRule;
import org.petrichor.numerics.Parallel;

/**
 * Finds a net's tangible markings breadth first, and the rates between them. Other threads expand
 * slices of states ahead, and this one numbers their targets in order, so the numbering is the same
 * on any number of threads.
 */
final class Explorer {
  /** The most states in a slice; a net of many places gets fewer. */
  private static final int SLICE = 1024;

  /** Lookups whose memory reads are started together. */
  private static final int PREFETCHED = 32;

  /** Up to this many states, one thread is done before a second would help. */
  private static final int FEW_STATES = 20_000;

  private final FiringRule rule;
  private final Independence independence;
  private final SolveOptions options;
  private final MarkingStore store;
  private final PumpFinder pumps;
  private final SparseMatrix.Builder rows = new SparseMatrix.Builder();
  private final ThreadLocal<Expander> expanders;
  private final Resolver resolver;
  private final int[] marking;
  private int initialStates;
  private long nextPumpSearch = 128;
  private long edges;
  private int deadMarkings;
  private double rateError;

  /** Nothing fires in a marking where {@code stop} holds. */
  Explorer(FiringRule rule, Independence independence, Term stop, SolveOptions options) {
    this.rule = rule;
    this.independence = independence;
    this.options = options;
    marking = rule.net().initialMarking();
    store = new MarkingStore(marking.length);
    pumps = new PumpFinder(rule, stop);
    resolver = new Resolver(rule, independence, options);
    expanders = ThreadLocal.withInitial(() -> new Expander(rule, independence, stop, options));
  }

  ReachabilityGraph explore() {
    double[] initial = start();
    try (Parallel<Slice> ahead = new Parallel<>(options.threads())) {
      int taken = 0;
      while (rows.rows() < store.size()) {
        int size = Math.max(1, SLICE / store.layout().words);
        boolean shared = options.threads() > 1 && store.size() > FEW_STATES;
        while (shared
            && ahead.running() < 4 * options.threads()
            && store.size() - taken >= Math.max(1, size / 8)) {
          Slice slice = new Slice(store, taken, Math.min(size, store.size() - taken));
          taken += slice.states;
          ahead.start(() -> expanders.get().expand(slice));
        }
        if (ahead.running() > 0) {
          insert(ahead.next());
        } else {
          insert(
              expanders
                  .get()
                  .expand(new Slice(store, taken, Math.min(size, store.size() - taken))));
          taken = rows.rows();
        }
      }
    } finally {
      expanders.remove();
    }
    store.freeze();
    Chain chain = new Chain(rows.build().transpose(), rateError);
    return new ReachabilityGraph(
        rule,
        flows(rule, independence, options),
        store,
        chain,
        initial,
        new ReachabilityGraph.Size(store.size(), edges, deadMarkings));
  }

  /** Static, so that the graph does not keep the explorer's buffers alive. */
  static Supplier<Flows> flows(FiringRule rule, Independence independence, SolveOptions options) {
    return () -> Flows.byRule(rule, independence, options);
  }

  /** The probability of starting in each of the first states. */
  private double[] start() {
    Map<Integer, Double> start = new HashMap<>();
    try {
      resolver.resolve(
          marking, 1, (target, p) -> start.merge(withinLimit(store.add(target)), p, Double::sum));
    } catch (TimelessTrap trap) {
      throw trap.after(List.of());
    }
    initialStates = store.size();
    rateError = resolver.error();
    double[] initial = new double[initialStates];
    start.forEach((state, probability) -> initial[state] = probability);
    return initial;
  }

  private void insert(Slice slice) {
    int arc = 0;
    for (int i = 0; i < slice.expanded; i++) {
      deadMarkings += arc == slice.ends[i] ? 1 : 0;
      for (; arc < slice.ends[i]; arc++) {
        int target = withinLimit(number(slice, arc));
        if (target != rows.rows()) {
          // A probability that underflowed still marks an arc, or its target would seem
          // unreachable.
          rows.add(
              target,
              slice.rates[arc] > Double.MIN_NORMAL ? slice.rates[arc] : Double.MIN_NORMAL,
              slice.transitions[arc]);
        }
      }
      rows.endRow();
      if (rows.rows() % 4096 == 0) {
        options.progress().report("Exploring", rows.rows(), store.size());
      }
      if (rows.rows() == nextPumpSearch) {
        nextPumpSearch *= 8;
        searchForPump(rows.rows() - 1);
      }
    }
    edges += arc;
    rateError = Math.max(rateError, slice.error);
    if (slice.failure instanceof TimelessTrap trap) {
      int state = rows.rows();
      throw trap.after(
          new Trace(rule, resolver, store, rows.build(), initialStates).to(state, slice.following));
    }
    if (slice.failure != null) {
      throw slice.failure;
    }
  }

  private int number(Slice slice, int arc) {
    int words = slice.layout.words;
    int[] oversized = slice.oversized.isEmpty() ? null : slice.oversized.get(arc);
    if (oversized != null) {
      return store.add(oversized);
    }
    if (!slice.layout.equals(store.layout())) {
      slice.layout.unpack(slice.targets, arc * words, marking);
      return store.add(marking);
    }
    if (arc % PREFETCHED == 0) {
      for (int later = arc; later < Math.min(slice.arcs, arc + PREFETCHED); later++) {
        store.prefetch(slice.targets, later * words);
      }
    }
    return store.addPacked(slice.targets, arc * words);
  }

  /** The walks grow with the search, but stay a small part of its cost. */
  private void searchForPump(int state) {
    store.read(state, marking);
    pumps.search(marking, 24 + (int) Math.sqrt(state));
  }

  private int withinLimit(int state) {
    if (state >= options.maxStates()) {
      searchForPump(state);
      throw Growth.limitReached(rule.net(), store, options.maxStates());
    }
    return state;
  }
}
