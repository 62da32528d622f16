package org.petrichor.testing;

import static org.petrichor.testing.Numbers.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.petrichor.api.Results;

/**
 * The naive solution of a {@link PlainNet}. It keeps every marking, vanishing ones too, in one
 * dense matrix of steps and squares that until nothing moves. A tangible marking steps by
 * uniformisation, and a vanishing one takes a step but no time.
 */
public final class DenseSolver {
  private final PlainNet net;
  private final List<int[]> markings = new ArrayList<>();
  private final Map<List<Integer>, Integer> numbers = new HashMap<>();
  private double[][] limit = {};
  private double clock = 1;

  private DenseSolver(PlainNet net) {
    this.net = net;
  }

  /** Solves the net, unless it has more markings than the limit. */
  public static Optional<DenseSolver> of(PlainNet net, int maxMarkings) {
    DenseSolver solver = new DenseSolver(net);
    solver.number(net.initial);
    for (int i = 0; i < solver.markings.size(); i++) {
      double[] rates = net.intensities(solver.markings.get(i));
      solver.clock = Math.max(solver.clock, 2 * Arrays.stream(rates).sum());
      for (int t = 0; t < rates.length; t++) {
        if (rates[t] > 0 && solver.successor(i, t) >= maxMarkings) {
          return Optional.empty();
        }
      }
    }
    solver.square();
    return Optional.of(solver);
  }

  private int successor(int state, int t) {
    return number(PlainNet.fire(net.steps.get(t), markings.get(state)));
  }

  private int number(int[] marking) {
    return numbers.computeIfAbsent(
        Arrays.stream(marking).boxed().toList(),
        key -> {
          markings.add(marking);
          return markings.size() - 1;
        });
  }

  /** Every marking stays put at least half the time, so that no cycle makes the powers swing. */
  private double[] steps(int state) {
    double[] rates = net.intensities(markings.get(state));
    double scale = isTangible(state) ? clock : 2 * Arrays.stream(rates).sum();
    return Arrays.stream(rates).map(rate -> rate / scale).toArray();
  }

  private void square() {
    int size = markings.size();
    limit = new double[size][size];
    for (int i = 0; i < size; i++) {
      double[] steps = steps(i);
      limit[i][i] = 1 - Arrays.stream(steps).sum();
      for (int t = 0; t < steps.length; t++) {
        if (steps[t] > 0) {
          limit[i][successor(i, t)] += steps[t];
        }
      }
    }
    for (int round = 0; round < 45; round++) {
      double[][] squared = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int k = 0; k < size; k++) {
          for (int j = 0; j < size; j++) {
            squared[i][j] += limit[i][k] * limit[k][j];
          }
        }
        double sum = Arrays.stream(squared[i]).sum();
        squared[i] = Arrays.stream(squared[i]).map(p -> p < 1e-100 ? 0 : p / sum).toArray();
      }
      limit = squared;
    }
  }

  private boolean isTangible(int state) {
    double[] rates = net.intensities(markings.get(state));
    return IntStream.range(0, rates.length)
        .noneMatch(t -> rates[t] > 0 && net.steps.get(t).priority > 0);
  }

  /** The share of steps that take time, in the closed class of a recurrent marking. */
  private double timeShare(int state) {
    return IntStream.range(0, markings.size())
        .filter(this::isTangible)
        .mapToDouble(j -> limit[state][j])
        .sum();
  }

  private IntStream recurrent() {
    return IntStream.range(0, markings.size()).filter(state -> limit[0][state] > 0);
  }

  public boolean hasTimelessTrap() {
    return recurrent().anyMatch(state -> timeShare(state) == 0);
  }

  public long tangibleStates() {
    return IntStream.range(0, markings.size()).filter(this::isTangible).count();
  }

  public double mean(ToDoubleFunction<int[]> function) {
    return recurrent()
        .filter(this::isTangible)
        .mapToDouble(s -> limit[0][s] / timeShare(s) * function.applyAsDouble(markings.get(s)))
        .sum();
  }

  public double throughput(int t) {
    return recurrent().mapToDouble(s -> limit[0][s] / timeShare(s) * steps(s)[t] * clock).sum();
  }

  /** Asserts that the product's results are this solution's. */
  public void assertAgrees(Results results, double tolerance) {
    for (int p = 0; p < net.initial.length; p++) {
      int place = p;
      assertClose(results.mean("P" + p), mean(m -> m[place]), tolerance);
      assertClose(
          results.places().get("P" + p).nonEmpty().value(),
          mean(m -> Math.min(1, m[place])),
          tolerance);
    }
    for (int t = 0; t < net.steps.size(); t++) {
      assertClose(results.throughput("t" + t), throughput(t), tolerance);
    }
  }
}
