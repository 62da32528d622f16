package org.petrichor.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;

/** Runs the common commands once, so that the launcher can archive the classes that they load. */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the folder of the bundled nets. */
  public static void main(String[] args) {
    String nets = args[0];
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    List<String> commands =
        List.of(
            "check @/queues",
            "solve @/queues/mm1k.spn --cross-check --format json",
            "solve @/queues/mm1k.spn --measure=m=mean(Jobs\tat\t1)+time(Jobs>1)",
            "solve @/queues/mmm.spn --method numeric",
            "solve @/queues/mm1k-pipe.xml",
            "solve @/retrial/conflict.spn --format csv",
            "solve @/interference/radio.spn --set N=9",
            "solve @/benchmarks/fms.spn --set N=2",
            "solve @/benchmarks/kanban.spn --tolerance 1e-3",
            "sweep @/occ/occ-poisson.spn --vary k=1..2",
            "test @/queues/feedback.spn",
            "info @/queues/mm1k.spn --states");

    for (String command : commands) {
      Main.run(
          Arrays.stream(command.split(" ", -1))
              .map(word -> word.replace("@", nets))
              .toArray(String[]::new),
          nowhere,
          nowhere);
    }
  }
}
