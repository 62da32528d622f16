package org.petrichor.analysis;

import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.model.Model;

/** Solves one model after another, and keeps what the next can use again. For one thread. */
public final class Workspace {
  public Results solve(Model model, SolveOptions options) {
    return Guard.run(model.source().name(), () -> Solver.solve(model, options));
  }
}
