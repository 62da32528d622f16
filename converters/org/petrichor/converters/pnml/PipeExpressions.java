package org.petrichor.converters.pnml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.petrichor.api.BadInputException;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.grammar.PipeRateLexer;
import org.petrichor.grammar.PipeRateParser;
import org.petrichor.source.Location;
import org.petrichor.source.Spelling;

/** Reads the expressions in PIPE's labels, and its lists of token classes. */
final class PipeExpressions {
  /** Bounds both the work and the nesting. */
  private static final int MAX_OPERATORS = 500;

  private static final Set<String> FUNCTIONS =
      Set.of("floor", "ceil", "abs", "min", "max", "sqrt", "exp");

  /** A comma that is not inside the brackets of {@code #(place,class)}. */
  private static final Pattern SEPARATOR = Pattern.compile(",(?![^()]*\\))");

  private final FlatNet net;
  private final boolean five;
  private final Set<String> warnings;
  private final Map<String, Pnml.Place> placesById = new LinkedHashMap<>();
  private final Map<String, List<Pnml.Place>> placesByName = new HashMap<>();
  private final Map<String, Pnml.Definition> definitions = new LinkedHashMap<>();
  private final Set<String> classesInUse = new HashSet<>();

  PipeExpressions(FlatNet net, boolean five, Set<String> warnings) {
    this.net = net;
    this.five = five;
    this.warnings = warnings;
    for (Pnml.Place place : net.all(Pnml.Place.class)) {
      placesById.put(place.id, place);
      placesByName
          .computeIfAbsent(loosely(FlatNet.given(place)), k -> new ArrayList<>())
          .add(place);
    }
    List<Pnml.Definition> all = net.all(Pnml.Definition.class);
    all.forEach(definition -> definitions.put(FlatNet.given(definition), definition));
    all.stream().filter(d -> !d.id.isEmpty()).forEach(d -> definitions.put(d.id, d));
  }

  /** A bare value, or pairs of class and value of which one class at most is ever in use. */
  Expr parseTokens(String text, Location at) {
    if (text.length() > 100 * MAX_OPERATORS) {
      throw tooLong(at);
    }
    String[] parts = SEPARATOR.split(text, -1);
    if (parts.length == 1) {
      return parse(text, at);
    }
    if (parts.length % 2 == 1 || Scalar.parse(parts[0].strip()).isPresent()) {
      throw at.error("expected a number, or token classes as in Default,1, not '" + text + "'");
    }
    Expr found = new Expr.Literal(at, Scalar.ZERO);
    for (int i = 0; i < parts.length; i += 2) {
      Expr value = parts[i + 1].isBlank() ? found : parse(parts[i + 1], at);
      if (!parts[i + 1].isBlank()
          && !(value instanceof Expr.Literal zero && zero.value().isZero())) {
        use(parts[i], at);
        found = value;
      }
    }
    return found;
  }

  private void use(String tokenClass, Location at) {
    if (classesInUse.add(tokenClass.strip()) && classesInUse.size() > 1) {
      throw Refusals.coloured(at);
    }
  }

  Expr parse(String text, Location at) {
    Optional<Scalar> plain = Scalar.parse(text.strip());
    if (plain.isPresent()) {
      return new Expr.Literal(at, plain.get());
    }
    if (text.chars().filter(c -> "(+-*/%".indexOf(c) >= 0).count() > MAX_OPERATORS) {
      throw tooLong(at);
    }
    PipeRateLexer lexer = new PipeRateLexer(CharStreams.fromString(text.replace('@', ',')));
    PipeRateParser parser = new PipeRateParser(new CommonTokenStream(lexer));
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    try {
      return sum(parser.whole().sum(), at);
    } catch (ParseCancellationException e) {
      String hint = text.matches("\\d+,\\d+") ? "; decimals are written with a point" : "";
      throw at.error("cannot read '" + text + "' as a number or a PIPE expression" + hint);
    }
  }

  Expr parameter(String id, Location at) {
    Pnml.Definition definition = definitions.get(id);
    if (definition == null) {
      throw at.error("unknown parameter '" + id + "'" + Spelling.hint(id, definitions.keySet()));
    }
    return new Expr.Name(at, net.nameOf(definition), List.of());
  }

  private Expr sum(PipeRateParser.SumContext sum, Location at) {
    Expr total = product(sum.product(0), at);
    for (int i = 0; i < sum.ops.size(); i++) {
      Expr term = signed(sum.ops.get(i).getText(), product(sum.product(i + 1), at));
      total = new Expr.Operation(at, Operator.ADD, List.of(total, term));
    }
    return total;
  }

  private Expr product(PipeRateParser.ProductContext product, Location at) {
    Expr total = unary(product.unary(0), at);
    for (int i = 0; i < product.ops.size(); i++) {
      Operator operator = Operator.spelled(product.ops.get(i).getText());
      total = new Expr.Operation(at, operator, List.of(total, unary(product.unary(i + 1), at)));
    }
    return total;
  }

  private Expr unary(PipeRateParser.UnaryContext unary, Location at) {
    return unary.sign == null
        ? atom(unary.atom(), at)
        : signed(unary.sign.getText(), unary(unary.unary(), at));
  }

  private static Expr signed(String sign, Expr value) {
    return sign.equals("-")
        ? new Expr.Operation(value.at(), Operator.NEGATE, List.of(value))
        : value;
  }

  private Expr atom(PipeRateParser.AtomContext atom, Location at) {
    String text = atom.getStart().getText();
    if (atom.NUMBER() != null) {
      return new Expr.Literal(
          at, Scalar.parse(text).orElseThrow(() -> at.error(text + " is out of range")));
    }
    if (atom.TOKENS() != null) {
      return new Expr.Name(at, net.nameOf(place(text, at)), List.of());
    }
    if (atom.CAPACITY() != null) {
      String capacity = Pnml.Label.content(place(text, at).capacity);
      return new Expr.Literal(at, Scalar.parse(capacity).orElse(Scalar.ZERO));
    }
    if (atom.inner != null) {
      return sum(atom.inner, at);
    }
    if (atom.call == null) {
      return parameter(text, at);
    }
    if (!FUNCTIONS.contains(text)) {
      throw at.error(
          "unknown function '" + text + "'" + Spelling.hint(text, new TreeSet<>(FUNCTIONS)));
    }
    return new Expr.Call(at, text, atom.sum().stream().map(sum -> sum(sum, at)).toList());
  }

  /** PIPE 5 means a place's id here; PIPE 4 its name, without regard to case or blanks. */
  private Pnml.Place place(String reference, Location at) {
    String inside = reference.substring(reference.indexOf('(') + 1, reference.length() - 1);
    int comma = inside.indexOf(',');
    if (comma >= 0) {
      use(inside.substring(comma + 1), at);
    }
    String wanted = (comma < 0 ? inside : inside.substring(0, comma)).strip();
    Pnml.Place byId = placesById.get(wanted);
    List<Pnml.Place> byName = placesByName.getOrDefault(loosely(wanted), List.of());
    if (byId != null && (byName.isEmpty() || byName.contains(byId))) {
      return byId;
    }
    if (byName.isEmpty()) {
      throw at.error("unknown place '" + wanted + "'" + Spelling.hint(wanted, placesById.keySet()));
    }
    if (byName.size() > 1 && (byId == null || !five)) {
      throw at.error("several places are named '" + wanted + "'");
    }
    if (byId != null) {
      warnings.add(
          "'%s' is one place's id and another's name; it is read as the %s"
              .formatted(wanted, five ? "id, as in PIPE 5" : "name, as in PIPE 4"));
    }
    return byId != null && five ? byId : byName.get(0);
  }

  private static String loosely(String name) {
    return name.replaceAll("\\s", "").toLowerCase(Locale.ROOT);
  }

  private static BadInputException tooLong(Location at) {
    return at.error("this expression has more than the limit of " + MAX_OPERATORS + " operators");
  }
}
