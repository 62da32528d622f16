package org.petrichor.productform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.expr.Term;
import org.petrichor.productform.function.PlaceFunction;
import org.petrichor.productform.function.Product;
import org.petrichor.productform.function.Separation;
import org.petrichor.productform.law.Magnitude;
import org.petrichor.productform.law.Theta;
import org.petrichor.source.Spelling;

/**
 * Step 2: writes each rate as a constant times {@code theta(m) theta(m - 1) ...} for each input
 * place, with one theta for each place. A match is proved for every count that the place can hold:
 * count by count up to a bound, and by comparing rational functions beyond.
 */
final class Kinetics {
  /** The most token counts to compare one by one. */
  private static final int MAX_TABLE = 2_000_000;

  /** The heaviest arc for which a theta other than 1 is tried. */
  private static final int MAX_WEIGHT = 250;

  /** Scans shorter than this are quicker than finding the place's bound. */
  private static final int SHORT_SCAN = 64;

  /** How a move's rate depends on one of its input places. */
  private record Use(Term factor, long weight) {}

  final Theta[] thetas;

  /** The constant of each move. */
  final Magnitude[] constants;

  private final NormalNet normal;

  Kinetics(NormalNet normal) {
    this.normal = normal;
    List<Move> moves = normal.moves;
    Scalar[] scales = new Scalar[moves.size()];
    List<Map<Use, List<Integer>>> uses =
        Stream.<Map<Use, List<Integer>>>generate(LinkedHashMap::new)
            .limit(normal.places())
            .toList();
    for (int m = 0; m < moves.size(); m++) {
      Move move = moves.get(m);
      Product product = factorise(move);
      scales[m] = product.constant();
      for (int n = 0; n < move.input().size(); n++) {
        int place = move.input().place(n);
        Use use = new Use(product.factor(place), move.input().count(n));
        uses.get(place).computeIfAbsent(use, unused -> new ArrayList<>()).add(m);
      }
    }
    thetas = new Theta[normal.places()];
    Arrays.setAll(thetas, place -> theta(place, uses.get(place), scales));
    constants = new Magnitude[moves.size()];
    for (int m = 0; m < constants.length; m++) {
      if (scales[m].signum() <= 0 || !(scales[m].isExact() || Double.isFinite(scales[m].value()))) {
        throw new Obstacle("the rate of " + moves.get(m).label() + " is not a positive number");
      }
      constants[m] = Magnitude.of(scales[m]);
    }
  }

  private Product factorise(Move move) {
    Product product =
        Separation.product(move.rate())
            .orElseThrow(
                () ->
                    new Obstacle(
                        "the rate of %s is not a product of functions of single places%s"
                            .formatted(
                                move.label(),
                                takesMinimum(move)
                                    ? ": several servers on several input places give a minimum"
                                    : "")));
    SortedMap<Integer, Term> factors = new TreeMap<>();
    product
        .factors()
        .forEach(
            (place, factor) -> {
              int room = normal.roomOf(place);
              if (move.input().countOf(place) > 0) {
                factors.put(place, factor);
              } else if (room >= 0 && move.input().countOf(room) > 0) {
                Term taken = Term.of(Operator.NEGATE, new Term.Tokens(room));
                factors.put(
                    room,
                    factor.substitute(
                        p -> Term.of(Operator.ADD, Term.of(normal.bound(room)), taken)));
              } else {
                throw new Obstacle(
                    "the rate, guard or inhibitor of %s depends on %s, from which it takes no tokens"
                        .formatted(move.label(), normal.placeName(place)));
              }
            });
    return new Product(product.constant(), factors);
  }

  private boolean takesMinimum(Move move) {
    return move.transitions().stream()
        .map(normal.net.transitions()::get)
        .anyMatch(t -> t.inputs().size() > 1 && !t.servers().equals(Term.ONE));
  }

  /** Finds the place's theta, and multiplies each move's scale by what its factor has beyond it. */
  private Theta theta(int place, Map<Use, List<Integer>> uses, Scalar[] scales) {
    List<Use> lightestFirst =
        uses.keySet().stream().sorted(Comparator.comparingLong(Use::weight)).toList();
    List<Supplier<Theta>> candidates =
        List.of(
            Theta::constant,
            Theta::linear,
            () -> fromRate(place, lightestFirst.get(0), label(uses, lightestFirst.get(0))));
    Use misfit = null;
    for (Supplier<Theta> candidate : candidates) {
      Theta theta = candidate.get();
      Map<Use, Scalar> multiples = new HashMap<>();
      for (Use use : lightestFirst) {
        Scalar multiple = multiple(place, use, theta);
        if (multiple == null) {
          misfit = use;
          break;
        }
        multiples.put(use, multiple);
      }
      if (multiples.size() == uses.size()) {
        uses.forEach(
            (use, moves) ->
                moves.forEach(
                    m -> scales[m] = scales[m].times(Objects.requireNonNull(multiples.get(use)))));
        return theta;
      }
    }
    throw new Obstacle(
        "%s and %s both take from %s, but their rates are not proved to depend on its tokens in the same way"
            .formatted(
                label(uses, lightestFirst.get(0)),
                label(uses, Objects.requireNonNull(misfit)),
                normal.placeName(place)));
  }

  private String label(Map<Use, List<Integer>> uses, Use use) {
    return normal.moves.get(Objects.requireNonNull(uses.get(use)).get(0)).label();
  }

  /** The constant by which a factor exceeds theta's falling product at every count, or null. */
  private @Nullable Scalar multiple(int place, Use use, Theta theta) {
    boolean flat = theta.function().term().equals(Term.ONE);
    if (flat && use.factor().equals(Term.ONE)) {
      return Scalar.ONE;
    }
    if (!flat && use.weight() > MAX_WEIGHT) {
      return null;
    }
    if (use.weight() > theta.limit()) {
      return Scalar.ONE;
    }
    PlaceFunction given = new PlaceFunction(use.factor());
    PlaceFunction wanted = new PlaceFunction(theta.falling((int) use.weight()));
    Scalar multiple = given.exactlyAt(use.weight()).over(wanted.exactlyAt(use.weight()));
    if (!isPositive(multiple)) {
      // A move that needs more tokens than the place can hold never happens, at any rate.
      return use.weight() > normal.bound(place) ? Scalar.ONE : null;
    }
    long provedFrom = given.multipleFrom(wanted, multiple);
    long failure =
        firstFailure(
            place,
            use.weight() + 1,
            provedFrom,
            m -> given.exactlyAt(m).matches(multiple.times(wanted.exactlyAt(m))));
    return failure == PlaceFunction.NEVER || failure > normal.bound(place) ? multiple : null;
  }

  /** The first count that fails the test or could not be tested; NEVER if all are accounted for. */
  private long firstFailure(int place, long from, long provedFrom, LongPredicate test) {
    for (long tokens = from; tokens < provedFrom; tokens++) {
      boolean far = tokens - from > SHORT_SCAN;
      if (tokens > Integer.MAX_VALUE
          || (far
              && (tokens > normal.bound(place)
                  || Math.min(provedFrom, normal.bound(place)) - from > MAX_TABLE))
          || !test.test(tokens)) {
        return tokens;
      }
    }
    return PlaceFunction.NEVER;
  }

  /** The theta that one move's rate defines. */
  private Theta fromRate(int place, Use use, String label) {
    PlaceFunction rate = new PlaceFunction(use.factor());
    long failure =
        firstFailure(place, use.weight(), rate.aboveFrom(0), m -> isPositive(rate.exactlyAt(m)));
    String name = normal.placeName(place);
    if (failure != PlaceFunction.NEVER && failure <= normal.bound(place)) {
      throw new Obstacle(
          failure > Integer.MAX_VALUE || isPositive(rate.exactlyAt(failure))
              ? "the rate of %s is not proved positive for every number of tokens in %s"
                  .formatted(label, name)
              : "the rate of %s is %s when %s holds %s, although its input bag is there"
                  .formatted(
                      label,
                      rate.exactlyAt(failure).isZero() ? "zero" : "not a positive number",
                      name,
                      Spelling.count(failure, "token")));
    }
    if (use.weight() == 1) {
      Term scaled = Term.of(Operator.DIVIDE, rate.term(), new Term.Constant(rate.exactlyAt(1)));
      long limit = failure == PlaceFunction.NEVER ? Long.MAX_VALUE : normal.bound(place);
      return Theta.of(new PlaceFunction(scaled), limit);
    }
    if (normal.bound(place) > MAX_TABLE / use.weight() || use.weight() > MAX_WEIGHT) {
      throw new Obstacle(
          "%s takes %d tokens from %s at a rate that is neither constant nor mass action, and %s has no small bound"
              .formatted(label, use.weight(), name, name));
    }
    return tabulated(rate, (int) use.weight(), (int) normal.bound(place));
  }

  /** Over a heavier arc theta is free up to the weight, and each later value follows from those. */
  private static Theta tabulated(PlaceFunction rate, int weight, int bound) {
    Scalar[] table = new Scalar[Math.max(bound, weight) + 1];
    Arrays.fill(table, Scalar.ONE);
    for (int m = weight + 1; m <= bound; m++) {
      table[m] = table[m - weight].times(rate.exactlyAt(m)).over(rate.exactlyAt(m - 1));
    }
    Term lookup =
        new Term.Opaque(
            List.of(PlaceFunction.COUNT),
            m -> table[Math.max(0, Math.min(m[0], table.length - 1))]);
    return Theta.of(new PlaceFunction(lookup), bound);
  }

  private static boolean isPositive(Scalar value) {
    return value.signum() > 0 && (value.isExact() || Double.isFinite(value.value()));
  }
}
