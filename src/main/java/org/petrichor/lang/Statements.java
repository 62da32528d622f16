package org.petrichor.lang;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Scalar;
import org.petrichor.grammar.SpnParser;
import org.petrichor.model.Declaration;
import org.petrichor.model.Model;
import org.petrichor.source.Location;
import org.petrichor.source.SourceText;

/** Turns the parse trees of statements into a model's declarations. */
final class Statements {
  private final SourceText source;
  private final Expressions expressions;
  private final List<Declaration> declarations = new ArrayList<>();
  private @Nullable String name;

  Statements(SourceText source) {
    this.source = source;
    expressions = new Expressions(source);
  }

  Model model() {
    return Model.of(name == null ? source.stem() : name, source, declarations);
  }

  void add(SpnParser.StatementContext statement, List<Token> tokens) {
    Location start = at(statement.getStart());
    if (statement instanceof SpnParser.NetNameContext net) {
      if (name != null) {
        throw start.error("the net is already named '" + name + "'; a file holds one net");
      }
      name = Expressions.name(net.name());
    } else if (statement instanceof SpnParser.ParamContext param) {
      declarations.add(
          new Declaration.Parameter(
              at(param.name()),
              Expressions.name(param.name()),
              param.expr() == null
                  ? new Expr.Missing(at(param.name()))
                  : expressions.expr(param.expr())));
    } else if (statement instanceof SpnParser.LetContext let) {
      declarations.add(
          new Declaration.Definition(
              at(let.name(0)),
              Expressions.name(let.name(0)),
              let.formals.stream().map(Expressions::name).toList(),
              expressions.expr(let.expr())));
    } else if (statement instanceof SpnParser.PlacesContext places) {
      declarations.addAll(places.place().stream().map(this::place).toList());
    } else if (statement instanceof SpnParser.TransitionContext transition) {
      declarations.add(transition(transition));
    } else if (statement instanceof SpnParser.MeasureContext measure) {
      declarations.add(
          new Declaration.Measure(
              at(measure.name()),
              Expressions.name(measure.name()),
              family(measure.family()),
              expressions.expr(measure.expr())));
    } else if (statement instanceof SpnParser.AssertionContext assertion) {
      String text = text(tokens.subList(1, tokens.size()));
      declarations.add(new Declaration.Assertion(start, text, expressions.expr(assertion.expr())));
    } else if (statement instanceof SpnParser.UseContext use) {
      String quoted = use.STRING().getText();
      declarations.add(
          new Declaration.Use(
              at(use.name()),
              Expressions.name(use.name()),
              quoted.substring(1, quoted.length() - 1)));
    }
  }

  private Declaration place(SpnParser.PlaceContext place) {
    Location at = at(place.name());
    return new Declaration.Places(
        at,
        Expressions.name(place.name()),
        family(place.family()),
        place.tokens == null ? new Expr.Literal(at, Scalar.ZERO) : expressions.expr(place.tokens),
        Optional.ofNullable(place.capacity).map(expressions::expr));
  }

  private Declaration transition(SpnParser.TransitionContext transition) {
    boolean timed = transition.kind.getType() == SpnParser.TIMED;
    Map<Integer, SpnParser.ClauseContext> clauses = clauses(transition, timed);
    Function<Integer, Optional<Expr>> clause =
        key -> Optional.ofNullable(clauses.get(key)).map(found -> expressions.expr(found.expr()));
    Location at = at(transition.name());
    String transitionName = Expressions.name(transition.name());
    Expr one = new Expr.Literal(at, Scalar.ONE);
    SpnParser.ClauseContext unless = clauses.get(SpnParser.UNLESS);
    return new Declaration.Transitions(
        at,
        transitionName,
        family(transition.family()),
        expressions.bag(transition.in),
        expressions.bag(transition.out),
        expressions.bag(unless == null ? null : unless.bag()),
        clause.apply(SpnParser.WHEN),
        timed
            ? clause
                .apply(SpnParser.RATE)
                .orElseThrow(
                    () -> at.error("the timed transition '" + transitionName + "' needs a rate"))
            : clause.apply(SpnParser.WEIGHT).orElse(one),
        clause.apply(SpnParser.SERVERS),
        timed ? Optional.empty() : Optional.of(clause.apply(SpnParser.PRIORITY).orElse(one)));
  }

  private Map<Integer, SpnParser.ClauseContext> clauses(
      SpnParser.TransitionContext transition, boolean timed) {
    Set<Integer> foreign =
        timed
            ? Set.of(SpnParser.WEIGHT, SpnParser.PRIORITY)
            : Set.of(SpnParser.RATE, SpnParser.SERVERS);
    Map<Integer, SpnParser.ClauseContext> clauses = new HashMap<>();
    for (SpnParser.ClauseContext clause : transition.clause()) {
      String word = "'" + clause.key.getText() + "'";
      if (foreign.contains(clause.key.getType())) {
        throw at(clause.key)
            .error(
                word
                    + (timed
                        ? " is for immediate transitions; a timed one has a rate and servers"
                        : " is for timed transitions; an immediate one has a weight and a priority"));
      }
      if (clauses.put(clause.key.getType(), clause) != null) {
        throw at(clause.key).error(word + " is given twice");
      }
    }
    return clauses;
  }

  private Domain family(SpnParser.@Nullable FamilyContext family) {
    return family == null ? Domain.SINGLE : expressions.domain(family.binders());
  }

  /** The tokens as written, with comments and each run of blanks reduced to one space. */
  private static String text(List<Token> tokens) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < tokens.size(); i++) {
      boolean apart = i > 0 && tokens.get(i).getStartIndex() > tokens.get(i - 1).getStopIndex() + 1;
      text.append(apart ? " " : "").append(tokens.get(i).getText());
    }
    return text.toString();
  }

  private Location at(SpnParser.NameContext context) {
    return at(context.getStart());
  }

  private Location at(Token token) {
    return Syntax.at(source, token);
  }
}
