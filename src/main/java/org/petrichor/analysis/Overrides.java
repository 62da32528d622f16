package org.petrichor.analysis;

import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.lang.NetLanguage;
import org.petrichor.model.Declaration;
import org.petrichor.model.Model;
import org.petrichor.source.Location;
import org.petrichor.source.SourceText;

/** Adds to a model what the user gives beside its file. */
public final class Overrides {
  private Overrides() {}

  public static Model parameter(Model model, String name, String expression) {
    Expr value = NetLanguage.expression(new SourceText("--set " + name, expression));
    return model.withParameter(NetLanguage.name(name), value);
  }

  public static Model measure(Model model, String name, String expression) {
    Expr value = NetLanguage.expression(new SourceText("--measure " + name, expression));
    Location whole = value.at().source().at(0, 0);
    if (name.isBlank()) {
      throw whole.error("a measure needs a name");
    }
    return model.plus(new Declaration.Measure(whole, NetLanguage.name(name), Domain.SINGLE, value));
  }
}
