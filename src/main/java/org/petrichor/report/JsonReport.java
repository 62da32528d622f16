package org.petrichor.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.Estimate;
import org.petrichor.api.Labelled;
import org.petrichor.api.NetInfo;
import org.petrichor.api.PlaceResult;
import org.petrichor.api.ProductFormReport;
import org.petrichor.api.RateCondition;
import org.petrichor.api.Results;

/** Reports for programs: one document, in a fixed order and without timings. */
final class JsonReport implements Report {
  private static final int SCHEMA = 1;

  private final Writer out;

  /** An object's fields, in the order that they are put. */
  private static final class Fields {
    final Map<String, Optional<?>> entries = new LinkedHashMap<>();

    Fields put(String name, Object value) {
      return putOrNull(name, Optional.of(value));
    }

    Fields putOrNull(String name, Optional<?> value) {
      entries.put(name, value);
      return this;
    }

    static <T> Fields of(Map<String, T> items, Function<T, Object> value) {
      Fields fields = new Fields();
      items.forEach((name, item) -> fields.put(name, value.apply(item)));
      return fields;
    }
  }

  JsonReport(Writer out) {
    this.out = out;
  }

  @Override
  public void solve(Results results) throws IOException {
    Fields document =
        document()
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
                    new Fields().put("performed", c.performed()).put("detail", c.detail())));
    write(
        document
            .put("places", Fields.of(results.places(), JsonReport::place))
            .put("transitions", Fields.of(results.throughputs(), t -> estimate("throughput", t)))
            .put("measures", Fields.of(results.measures(), m -> estimate("value", m)))
            .put("assertions", results.assertions().stream().map(JsonReport::assertion).toList())
            .put("warnings", results.warnings()));
  }

  private static Fields place(PlaceResult place) {
    return new Fields()
        .put("mean", place.mean().value())
        .put("nonEmpty", place.nonEmpty().value())
        .put("meanError", place.mean().error())
        .put("nonEmptyError", place.nonEmpty().error());
  }

  private static Fields estimate(String name, Estimate estimate) {
    return new Fields().put(name, estimate.value()).put("error", estimate.error());
  }

  private static Fields assertion(AssertionResult assertion) {
    Fields fields = new Fields().put("text", assertion.text()).put("holds", assertion.holds());
    return assertion.holds()
        ? fields
        : fields.put(
            "comparisons",
            assertion.comparisons().stream()
                .map(
                    c ->
                        new Fields()
                            .put("left", c.left().value())
                            .put("operator", c.operator())
                            .put("right", c.right().value()))
                .toList());
  }

  @Override
  public void check(List<ProductFormReport> reports) throws IOException {
    write(document().put("results", reports.stream().map(JsonReport::verdict).toList()));
  }

  private static Fields verdict(ProductFormReport report) {
    return new Fields()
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
                        new Fields()
                            .put("name", p.name())
                            .put("load", p.load())
                            .put("law", p.law())
                            .put("independent", p.independent()))
                .toList())
        .put("warnings", report.warnings());
  }

  private static Fields condition(RateCondition condition) {
    Fields fields =
        new Fields()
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
                    new Fields()
                        .put("transition", repair.transition())
                        .put(repair.replaces() ? "rate" : "factor", repair.value())
                        .put("expression", repair.expression())));
    return fields;
  }

  @Override
  public void info(NetInfo info) throws IOException {
    Fields bounds = new Fields();
    info.bounds()
        .forEach((place, bound) -> bounds.putOrNull(place, bound.stream().boxed().findFirst()));
    Fields document =
        document()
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
                    .put("bounds", Fields.of(graph.bounds(), most -> most)));
    write(document.put("warnings", info.warnings()));
  }

  private static List<Fields> invariants(NetInfo.Invariants invariants) {
    List<Fields> all = new ArrayList<>();
    for (NetInfo.Invariant invariant : invariants.list()) {
      Fields fields = new Fields().put("weights", Fields.of(invariant.weights(), weight -> weight));
      invariant.total().ifPresent(total -> fields.put("total", total));
      all.add(fields);
    }
    return all;
  }

  private static Fields document() {
    return new Fields().put("schema", SCHEMA);
  }

  private void write(Fields document) throws IOException {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(separators)
              .withObjectIndenter(indenter)
              .withArrayIndenter(indenter));
      write(json, document);
    }
    out.write('\n');
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Fields fields) {
      json.writeStartObject();
      for (Map.Entry<String, Optional<?>> field : fields.entries.entrySet()) {
        json.writeFieldName(field.getKey());
        write(json, field.getValue().orElse(null));
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      json.writeString(number < 0 ? "-inf" : "inf");
    } else {
      json.writeObject(value instanceof Labelled constant ? constant.label() : value);
    }
  }
}
