package org.petrichor.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.CrossCheck;
import org.petrichor.api.Estimate;
import org.petrichor.api.Method;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.NoAnswerException.Reason;
import org.petrichor.api.PlaceResult;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.model.Binder;
import org.petrichor.model.Instance;
import org.petrichor.model.Measures;
import org.petrichor.model.Model;
import org.petrichor.net.Net;
import org.petrichor.net.Solution;
import org.petrichor.productform.ProductForm;
import org.petrichor.source.Spelling;
import org.petrichor.statespace.NumericSolution;

/** Solves a model by the method asked for, or by the best one that applies. */
public final class Solver {
  private final Instance instance;
  private final Net net;
  private final SolveOptions options;
  private final List<String> warnings;

  /** A solution and what was read from it. */
  private record Solved(Solution solution, Results results) {}

  private Solver(Model model, SolveOptions options) {
    instance = Binder.bind(model);
    net = instance.net();
    this.options = options;
    warnings = new ArrayList<>(model.warnings());
  }

  public static Results solve(Model model, SolveOptions options) {
    Solver solver = new Solver(model, options);
    model.requireRates();
    return solver.solve();
  }

  private Results solve() {
    Solved first =
        options.method() == Method.NUMERIC || net.places().isEmpty()
            ? numerically()
            : preferringProductForm();
    Results results = first.results();
    warnings.addAll(first.solution().warnings());
    warnOfDoubts(results);
    Optional<CrossCheck> check =
        options.crossCheck() ? Optional.of(crossCheck(first)) : Optional.empty();
    check
        .filter(c -> !c.performed())
        .ifPresent(c -> warnings.add("not cross-checked: " + c.detail()));
    boolean formula = net.places().isEmpty();
    return new Results(
        results.net(),
        formula ? Method.FORMULA : results.method(),
        results.accuracy(),
        formula ? "arithmetic alone" : results.detail(),
        formula ? OptionalLong.empty() : results.states(),
        results.places(),
        results.throughputs(),
        results.measures(),
        results.assertions(),
        formula
            ? warnings.stream().filter(w -> !first.solution().warnings().contains(w)).toList()
            : warnings,
        check,
        results.distribution(),
        results.marginals());
  }

  private Solved preferringProductForm() {
    ProductForm form = ProductForm.of(net);
    if (options.method() == Method.AUTO && !form.verdict().isProductForm()) {
      return numericallyBecause("It has no product form to use either: " + form.reason());
    }
    try {
      return read(form.solve(options));
    } catch (NoAnswerException e) {
      boolean hopeless =
          e.reason() == Reason.UNSTABLE || e.reason() == Reason.UNDEFINED || form.isInfinite();
      if (options.method() != Method.AUTO || hopeless) {
        throw e;
      }
      warnings.add("the net has a product form, but was solved numerically: " + e.getMessage());
      return numericallyBecause("Its product form did not help: " + e.getMessage());
    }
  }

  private Solved numericallyBecause(String why) {
    try {
      return numerically();
    } catch (NoAnswerException e) {
      throw e.reason() == Reason.LIMIT
          ? new NoAnswerException(Reason.LIMIT, e.getMessage() + ". " + why)
          : e;
    }
  }

  private Solved numerically() {
    return read(NumericSolution.of(net, options));
  }

  private Solved read(Solution solution) {
    Measures.Outcome outcome = instance.measures().evaluate(solution);
    Map<String, PlaceResult> places = new LinkedHashMap<>();
    for (int p = 0; p < net.places().size(); p++) {
      places.put(net.placeName(p), solution.place(p));
      requireFinite(solution.place(p).mean(), "the mean of " + net.placeName(p));
    }
    Map<String, Estimate> throughputs = new LinkedHashMap<>();
    for (int t = 0; t < net.transitions().size(); t++) {
      throughputs.put(net.transitionName(t), solution.throughput(t));
      requireFinite(solution.throughput(t), "the throughput of " + net.transitionName(t));
    }
    return new Solved(
        solution,
        new Results(
            net.name(),
            solution.method(),
            solution.accuracy(),
            solution.detail(),
            solution.states(),
            places,
            throughputs,
            outcome.values(),
            outcome.assertions(),
            List.of(),
            Optional.empty(),
            solution.distribution(),
            solution::marginal));
  }

  private static void requireFinite(Estimate estimate, String what) {
    if (!Double.isFinite(estimate.value())) {
      throw new NoAnswerException(
          Reason.LIMIT, what + " is outside the range of a double; rescale the rates");
    }
  }

  private void warnOfDoubts(Results results) {
    if (results.method() == Method.CANONICAL && options.method() == Method.AUTO) {
      warnings.add(
          "the population is too large to convolve exactly, so the results are approximate");
    }
    List<String> swamped =
        results.measures().entrySet().stream()
            .filter(measure -> measure.getValue().error() > Math.abs(measure.getValue().value()))
            .map(Map.Entry::getKey)
            .toList();
    if (!swamped.isEmpty()) {
      warnings.add("the error is larger than the value of " + Spelling.list(swamped));
    }
    for (AssertionResult assertion : results.assertions()) {
      if (assertion.comparisons().stream().anyMatch(AssertionResult.Comparison::withinError)) {
        warnings.add(
            "the two sides of '"
                + assertion.text()
                + "' differ by less than their error, so its outcome is not certain");
      }
    }
  }

  private CrossCheck crossCheck(Solved first) {
    if (net.places().isEmpty()) {
      return new CrossCheck(false, "a file without places has only its formulas");
    }
    double size = first.solution().size();
    boolean numeric = first.results().method() == Method.NUMERIC;
    if (!numeric && size > options.maxStates()) {
      return new CrossCheck(
          false,
          Double.isInfinite(size)
              ? "the net has infinitely many markings, and the numeric method needs finitely many"
              : "the net has more markings than --max-states allows the numeric method");
    }
    Solved second;
    try {
      second =
          numeric
              ? read(ProductForm.of(net).solve(options.withMethod(Method.PRODUCT_FORM)))
              : numerically();
    } catch (NoAnswerException e) {
      if (e.reason() == Reason.UNSTABLE
          || e.reason() == Reason.UNDEFINED
          || e.reason() == Reason.TIMELESS_TRAP) {
        throw new NoAnswerException(
            Reason.DISAGREEMENT,
            "the cross-check failed: the second method finds that " + e.getMessage());
      }
      return new CrossCheck(
          false, String.valueOf(e.getMessage()).replace(". Try --method numeric", ""));
    }
    return Comparison.of(first.results(), second.results());
  }
}
