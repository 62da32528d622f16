package org.petrichor.report;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.Ending;
import org.petrichor.api.Estimate;
import org.petrichor.api.NetInfo;
import org.petrichor.api.PlaceResult;
import org.petrichor.api.ProductFormReport;
import org.petrichor.api.RateCondition;
import org.petrichor.api.Results;

/** Reports for programs: one document, in a fixed order and without timings. */
final class JsonReport implements Report {

  private final Writer out;

  JsonReport(Writer out) {
    this.out = out;
  }

  @Override
  public void solve(Results results) throws IOException {
    JsonObject document =
        JsonObject.document()
            .put("net", results.net())
            .put("method", results.method())
            .put("accuracy", results.accuracy())
            .put("error", results.relativeError())
            .put("detail", results.detail());
    results.states().ifPresent(states -> document.put("states", states));
    results
        .crossCheck()
        .ifPresent(
            c ->
                document.put(
                    "crossCheck",
                    new JsonObject().put("performed", c.performed()).put("detail", c.detail())));
    boolean bounded = results.accuracy().hasIntervals();
    results.ending().ifPresent(ending -> document.put("ending", ending(ending, bounded)));
    document
        .put("places", JsonObject.of(results.places(), p -> place(p, bounded)))
        .put(
            "transitions",
            JsonObject.of(results.throughputs(), t -> estimate("throughput", t, bounded)))
        .put("measures", JsonObject.of(results.measures(), m -> estimate("value", m, bounded)))
        .put("assertions", results.assertions().stream().map(JsonReport::assertion).toList())
        .put("warnings", results.warnings())
        .writeTo(out);
  }

  private static JsonObject place(PlaceResult place, boolean bounded) {
    JsonObject fields =
        new JsonObject()
            .put("mean", place.mean().value())
            .put("nonEmpty", place.nonEmpty().value())
            .put("meanError", place.mean().error())
            .put("nonEmptyError", place.nonEmpty().error());
    return bounded
        ? fields
            .put("low", Math.max(0, place.mean().low()))
            .put("high", place.mean().high())
            .put("nonEmptyLow", Math.max(0, place.nonEmpty().low()))
            .put("nonEmptyHigh", Math.min(1, place.nonEmpty().high()))
        : fields;
  }

  private static JsonObject estimate(String name, Estimate estimate, boolean bounded) {
    JsonObject fields = new JsonObject().put(name, estimate.value()).put("error", estimate.error());
    return bounded ? fields.put("low", estimate.low()).put("high", estimate.high()) : fields;
  }

  private static JsonObject ending(Ending ending, boolean bounded) {
    return new JsonObject()
        .put("probability", estimate("value", ending.probability(), bounded))
        .put("meanTime", estimate("value", ending.meanTime(), bounded))
        .put("deadMarkings", ending.deadMarkings())
        .put(
            "likeliest",
            ending.likeliest().stream()
                .map(
                    dead ->
                        estimate("probability", dead.probability(), bounded)
                            .put("marking", JsonObject.of(dead.tokens(), tokens -> tokens)))
                .toList());
  }

  private static JsonObject assertion(AssertionResult assertion) {
    JsonObject fields =
        new JsonObject().put("text", assertion.text()).put("holds", assertion.holds());
    if (!assertion.decided()) {
      fields.put("decided", false);
    }
    return assertion.holds()
        ? fields
        : fields.put(
            "comparisons",
            assertion.comparisons().stream()
                .map(
                    c ->
                        new JsonObject()
                            .put("left", c.left().value())
                            .put("operator", c.operator())
                            .put("right", c.right().value()))
                .toList());
  }

  @Override
  public void check(List<ProductFormReport> reports) throws IOException {
    JsonObject.document()
        .put("results", reports.stream().map(JsonReport::verdict).toList())
        .writeTo(out);
  }

  private static JsonObject verdict(ProductFormReport report) {
    return new JsonObject()
        .put("file", report.file())
        .put("verdict", report.verdict())
        .put("structure", report.shapes())
        .putOrNull("deficiency", report.deficiency().stream().boxed().findFirst())
        .put("conditions", report.conditions().stream().map(JsonReport::condition).toList())
        .putOrNull("stable", report.stable())
        .put("reason", report.reason())
        .put("blocks", report.blocks())
        .put(
            "places",
            report.places().stream()
                .map(
                    p ->
                        new JsonObject()
                            .put("name", p.name())
                            .put("load", p.load())
                            .put("law", p.law())
                            .put("independent", p.independent()))
                .toList())
        .put("warnings", report.warnings());
  }

  private static JsonObject condition(RateCondition condition) {
    JsonObject fields =
        new JsonObject()
            .put("text", condition.text())
            .putOrNull("holds", condition.test().map(RateCondition.Test::holds));
    condition
        .test()
        .ifPresent(
            test ->
                fields
                    .put("left", test.left())
                    .put("right", test.right())
                    .put("exact", test.exact()));
    condition
        .test()
        .flatMap(RateCondition.Test::repair)
        .ifPresent(
            repair ->
                fields.put(
                    "repair",
                    new JsonObject()
                        .put("transition", repair.transition())
                        .put(repair.replaces() ? "rate" : "factor", repair.value())
                        .put("expression", repair.expression())));
    return fields;
  }

  @Override
  public void info(NetInfo info) throws IOException {
    JsonObject bounds = new JsonObject();
    info.bounds()
        .forEach((place, bound) -> bounds.putOrNull(place, bound.stream().boxed().findFirst()));
    JsonObject document =
        JsonObject.document()
            .put("net", info.net())
            .put("places", info.places())
            .put("transitions", info.transitions())
            .put("arcs", info.arcs())
            .put("tokens", info.tokens())
            .put("immediateTransitions", info.immediateTransitions())
            .put("rated", info.rated())
            .put("placeInvariants", invariants(info.placeInvariants()))
            .put("placeInvariantsComplete", info.placeInvariants().complete())
            .put("transitionInvariants", invariants(info.transitionInvariants()))
            .put("transitionInvariantsComplete", info.transitionInvariants().complete())
            .put("structuralBounds", bounds);
    info.graph()
        .ifPresent(
            graph ->
                document
                    .put("states", graph.states())
                    .put("edges", graph.edges())
                    .put("deadMarkings", graph.deadMarkings())
                    .put("closedClasses", graph.closedClasses())
                    .put("transientStates", graph.transientStates())
                    .put("bounds", JsonObject.of(graph.bounds(), most -> most)));
    document.put("warnings", info.warnings()).writeTo(out);
  }

  private static List<JsonObject> invariants(NetInfo.Invariants invariants) {
    List<JsonObject> all = new ArrayList<>();
    for (NetInfo.Invariant invariant : invariants.list()) {
      JsonObject fields =
          new JsonObject().put("weights", JsonObject.of(invariant.weights(), weight -> weight));
      invariant.total().ifPresent(total -> fields.put("total", total));
      all.add(fields);
    }
    return all;
  }
}
