package org.petrichor.model;

import java.util.ArrayList;
import java.util.List;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.expr.Expr;
import org.petrichor.source.SourceText;
import org.petrichor.source.Spelling;

/**
 * A net as its file describes it, before parameters are bound.
 *
 * @param rated whether the file gives its transitions rates
 * @param readArcs how many of the file's arcs stand here as guards
 * @param warnings choices that the reader had to make, which the user should know of
 */
public record Model(
    String name,
    SourceText source,
    List<Declaration> declarations,
    boolean rated,
    int readArcs,
    List<String> warnings,
    Sketch sketch) {

  public Model {
    declarations = List.copyOf(declarations);
    warnings = List.copyOf(warnings);
  }

  /** A model written in the net language. */
  public static Model of(String name, SourceText source, List<Declaration> declarations) {
    return new Model(name, source, declarations, true, 0, List.of(), Sketch.NONE);
  }

  /** Throws if the file does not give every transition a timing that can be solved. */
  public void requireRates() {
    if (!rated) {
      throw new BadInputException(
          Diagnostic.of(
              source.name(),
              "the file has no rates to solve with, as no transition in it is timed; 'spn check' and 'spn info' work without them"));
    }
  }

  /** The names of the parameters, in order. */
  public List<String> parameters() {
    return declarations.stream()
        .filter(Declaration.Parameter.class::isInstance)
        .map(Declaration::name)
        .toList();
  }

  /** This model with another value for a parameter. */
  public Model withParameter(String parameter, Expr value) {
    List<String> known = parameters();
    if (!known.contains(parameter)) {
      String real =
          known.isEmpty() ? "this net has none" : "its parameters are " + String.join(", ", known);
      String message =
          "there is no parameter '%s' to set: %s%s"
              .formatted(parameter, real, Spelling.hint(parameter, known));
      throw new BadInputException(Diagnostic.of(source.name(), message));
    }
    List<Declaration> changed = new ArrayList<>(declarations);
    changed.replaceAll(
        old ->
            old instanceof Declaration.Parameter && old.name().equals(parameter)
                ? new Declaration.Parameter(old.at(), parameter, value)
                : old);
    return withDeclarations(changed);
  }

  /** This model with one more declaration at its end. */
  public Model plus(Declaration declaration) {
    List<Declaration> longer = new ArrayList<>(declarations);
    longer.add(declaration);
    return withDeclarations(longer);
  }

  private Model withDeclarations(List<Declaration> replaced) {
    return new Model(name, source, replaced, rated, readArcs, warnings, sketch);
  }
}
