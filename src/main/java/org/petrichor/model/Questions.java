package org.petrichor.model;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.petrichor.expr.Term;
import org.petrichor.net.TimeQuery;

/** What a model's measures and assertions will ask, as far as that shows before solving. */
public final class Questions {
  final Set<Term> means = new LinkedHashSet<>();
  final Set<List<Integer>> joints = new LinkedHashSet<>();
  final Set<TimeQuery> overTime = new LinkedHashSet<>();
  boolean longRun;
  boolean timed;

  /** The functions whose long-run means are needed. */
  public List<Term> means() {
    return List.copyOf(means);
  }

  /** The places read by each function that is not known yet, as it uses an earlier result. */
  public List<List<Integer>> joints() {
    return List.copyOf(joints);
  }

  /** The questions over time that use no earlier result. */
  public List<TimeQuery> overTime() {
    return List.copyOf(overTime);
  }

  /** Whether any question is about a time or a first passage. */
  public boolean isTimed() {
    return timed;
  }

  /** Whether the long run is asked about, or else is all that there is to report. */
  public boolean needsLongRun() {
    return longRun || !timed;
  }
}
