package org.petrichor.analysis;

import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.petrichor.api.Accuracy;
import org.petrichor.source.Spelling;

/** How good the values were that one model has taken from the nets that it uses. For any thread. */
final class Inheritance {
  private final Set<String> warnings = new TreeSet<>();
  private final Set<String> nets = new TreeSet<>();
  private final Set<String> values = new HashSet<>();
  private Accuracy accuracy = Accuracy.EXACT;
  private double errorInNet;
  private double largestError;

  /**
   * Notes one value.
   *
   * @param name tells it from all other values
   * @param shapesNet whether it went into the net itself, which then has no proved bounds
   */
  synchronized void add(
      String net, String name, UsedNets.Reply reply, double relativeError, boolean shapesNet) {
    accuracy =
        accuracy.weakest(
            shapesNet && reply.accuracy() == Accuracy.CERTIFIED
                ? Accuracy.CONVERGED
                : reply.accuracy());
    errorInNet = shapesNet ? Math.max(errorInNet, relativeError) : errorInNet;
    largestError = Math.max(largestError, relativeError);
    values.add(name);
    warnings.addAll(reply.warnings());
    nets.add(net);
  }

  /** The relative error of the one value taken so far; 0 if there have been several. */
  synchronized double errorOfOnlyValue() {
    return values.size() == 1 ? largestError : 0;
  }

  /** The largest relative error of those that went into the net itself. */
  synchronized double errorInNet() {
    return errorInNet;
  }

  /** Passes the weakest accuracy, the warnings and the nets' names on. */
  synchronized void describe(Findings findings) {
    findings.accuracy = findings.accuracy.weakest(accuracy);
    findings.warnings.addAll(warnings);
    if (!nets.isEmpty()) {
      findings.details.add("using " + Spelling.list(nets));
    }
  }
}
