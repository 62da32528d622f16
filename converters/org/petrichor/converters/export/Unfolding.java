package org.petrichor.converters.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.petrichor.api.BadInputException;
import org.petrichor.model.Declaration;
import org.petrichor.model.Model;
import org.petrichor.net.Net;

/**
 * Writes out a model's families, sums and definitions, and keeps as many parameters as can be kept:
 * all but those that decide which places, transitions or terms there are.
 */
public final class Unfolding {
  private final Model model;
  private final Function<Model, Net> binder;
  private final List<Declaration> declarations;

  /** The binder writes a model out, or throws its mistakes. */
  public Unfolding(Model model, Function<Model, Net> binder) {
    this.model = model;
    this.binder = binder;
    declarations = model.asWritten();
  }

  /**
   * The flat net, in which the parameters that a writer cannot keep are replaced by their values.
   */
  public FlatNet keeping(Function<FlatNet, Set<String>> unwanted, boolean results) {
    FlatNet widest = unfold(Set.of(), results);
    Set<String> fixed = unwanted.apply(widest);
    return fixed.isEmpty() ? widest : unfold(fixed, results);
  }

  private FlatNet unfold(Set<String> fixed, boolean results) {
    Set<Declaration> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<String> open =
        Model.computedFrom(
            declarations.stream().filter(Model::isOpen).map(Declaration::name).toList(),
            declarations);
    declarations.stream()
        .filter(
            each ->
                each instanceof Declaration.Parameter
                    && open.contains(each.name())
                    && !fixed.contains(each.name()))
        .forEach(chosen::add);
    if (attempt(chosen).isEmpty()) {
      // The ordinary binding names the mistake, or the parameter whose value is needed.
      Net unused = binder.apply(model.withDeclarations(declarations));
      throw model.source().at(0, 0).error("the net cannot be written out without its measures");
    }
    grow(chosen, declarations.stream().filter(each -> results && isResult(each)).toList());
    // A parameter can be kept only if those that are computed from it are, and they come later.
    List<Declaration> parameters =
        new ArrayList<>(
            declarations.stream()
                .filter(
                    each ->
                        each instanceof Declaration.Parameter
                            && !chosen.contains(each)
                            && !fixed.contains(each.name()))
                .toList());
    Collections.reverse(parameters);
    grow(chosen, parameters);
    return attempt(chosen).orElseThrow();
  }

  private static boolean isResult(Declaration declaration) {
    return declaration instanceof Declaration.Measure
        || declaration instanceof Declaration.Assertion;
  }

  /** Adds the candidates that leave the model bindable, in order, halving a batch that does not. */
  private void grow(Set<Declaration> chosen, List<Declaration> candidates) {
    chosen.addAll(candidates);
    if (candidates.isEmpty() || attempt(chosen).filter(FlatNet::hidesNoUnknown).isPresent()) {
      return;
    }
    candidates.forEach(chosen::remove);
    if (candidates.size() > 1) {
      grow(chosen, candidates.subList(0, candidates.size() / 2));
      grow(chosen, candidates.subList(candidates.size() / 2, candidates.size()));
    }
  }

  /** The flat net with the chosen parameters and results, if it can be made. */
  private Optional<FlatNet> attempt(Set<Declaration> chosen) {
    List<Declaration> wanted =
        declarations.stream().filter(each -> !isResult(each) || chosen.contains(each)).toList();
    Set<String> kept =
        chosen.stream()
            .filter(Declaration.Parameter.class::isInstance)
            .map(Declaration::name)
            .collect(Collectors.toSet());
    List<String> left =
        declarations.stream()
            .filter(each -> isResult(each) && !chosen.contains(each))
            .map(Declaration::name)
            .toList();
    try {
      return Optional.of(
          new FlatNet(
              model, binder.apply(model.withDeclarations(Probes.of(wanted, kept))), kept, left));
    } catch (BadInputException unbindable) {
      return Optional.empty();
    }
  }
}
