package org.petrichor.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;

/** Runs the common commands once, so that the launcher can archive the classes that they load. */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the folder of the bundled nets. */
  public static void main(String[] args) {
    String nets = args[0];
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    List<String[]> commands =
        List.of(
            new String[] {"check", nets},
            new String[] {"solve", nets + "/queues/mm1k.spn", "--cross-check", "--format", "json"},
            new String[] {"solve", nets + "/retrial/conflict.spn", "--format", "csv"},
            new String[] {"solve", nets + "/interference/radio.spn", "--set", "N=9"},
            new String[] {"solve", nets + "/occ/occ-counts.spn", "--set", "k=3"},
            new String[] {"info", nets + "/queues/mm1k.spn", "--states"});
    commands.forEach(command -> Main.run(command, nowhere, nowhere));
  }
}
