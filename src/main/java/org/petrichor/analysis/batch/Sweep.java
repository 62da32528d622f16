package org.petrichor.analysis.batch;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.petrichor.analysis.Guard;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.SolveOptions;
import org.petrichor.api.SweepRow;
import org.petrichor.model.Binder;
import org.petrichor.model.Model;
import org.petrichor.source.SourceText;
import org.petrichor.source.Spelling;

/** A sweep under way. It gives its rows in the grid's order, each as soon as it can. */
public final class Sweep implements Iterator<SweepRow>, AutoCloseable {
  private final Model model;
  private final Grid grid;
  private final Columns columns;
  private final Rows<SweepRow> rows;

  /** The rows that were read to learn the columns, and not yet handed on. */
  private final Deque<SweepRow> held = new ArrayDeque<>();

  private @Nullable List<String> names;

  /**
   * Starts the jobs, unless there is a mistake that every point would share.
   *
   * @param wanted the measures and families that the caller is going to select
   */
  public Sweep(
      NetRequest net, Grid grid, List<String> wanted, SolveOptions options, Runner runner) {
    grid.requireApartFrom(net.settings().keySet());
    // Each file is read once, so that an edit meanwhile cannot reach some points and not others.
    Function<Path, SourceText> files =
        Bundle.gather(net.file(), net.reading(), SourceText::read)::read;
    this.grid = grid;
    model = net.read(files);
    model.requireRates();
    requireSound();
    columns = new Columns(model);
    wanted.forEach(
        name ->
            require(columns.declared().contains(columns.familyOf(name)), name, columns.declared()));
    rows =
        new Rows<>(
            "Sweeping",
            grid.runs().stream().map(run -> new SweepJob(net, run)).toList(),
            files,
            options,
            runner);
  }

  /** A mistake that stays the same when the parameters change is the net's, and not a point's. */
  private void requireSound() {
    Optional<BadInputException> first = mistake(SweepJob.at(model, grid.first()));
    if (first.isPresent()
        && first
            .map(Throwable::getMessage)
            .equals(mistake(SweepJob.at(model, grid.last())).map(Throwable::getMessage))
        && first.map(Throwable::getMessage).equals(mistake(model).map(Throwable::getMessage))) {
      throw first.get();
    }
  }

  private static Optional<BadInputException> mistake(Model model) {
    try {
      Guard.run(model.source().name(), () -> Binder.bind(model));
      return Optional.empty();
    } catch (BadInputException e) {
      return Optional.of(e);
    } catch (NoAnswerException forItsRow) {
      return Optional.empty();
    }
  }

  private void require(boolean found, String measure, Collection<String> known) {
    if (!found) {
      String message =
          "there is no measure '%s'; the sweep has %s%s"
              .formatted(
                  measure,
                  known.isEmpty() ? "none" : Spelling.list(known),
                  Spelling.hint(measure, known));
      throw new BadInputException(Diagnostic.of(model.source().name(), message));
    }
  }

  /** The net's name. */
  public String net() {
    return model.name();
  }

  /**
   * The names of the measures, given as themselves or by their family; all of them if none is
   * given. Where only solved points can tell the names, this waits for as few as it must, so it has
   * to be called before any row is taken.
   */
  public List<String> select(List<String> wanted) {
    List<String> all = names();
    Set<String> selected = new LinkedHashSet<>();
    for (String name : wanted) {
      List<String> members =
          all.stream()
              .filter(column -> column.equals(name) || columns.familyOf(column).equals(name))
              .toList();
      require(
          !members.isEmpty() || held.stream().allMatch(row -> row.outcome().answer().isEmpty()),
          name,
          all);
      selected.addAll(members);
    }
    return wanted.isEmpty() ? all : List.copyOf(selected);
  }

  /** Refuses the name of a whole family, where one measure is needed. */
  public void requireSingle(String measure) {
    List<String> members = select(List.of(measure));
    require(members.isEmpty() || members.contains(measure), measure, members);
  }

  private List<String> names() {
    if (names == null) {
      boolean varying = columns.dependOn(grid.parameters());
      boolean known = !columns.haveFamilies();
      while (!known && rows.hasNext()) {
        held.add(rows.next());
        known = !varying && held.getLast().outcome().answer().isPresent();
      }
      names = columns.of(List.copyOf(held));
    }
    return names;
  }

  @Override
  public boolean hasNext() {
    return !held.isEmpty() || rows.hasNext();
  }

  @Override
  public SweepRow next() {
    return held.isEmpty() ? rows.next() : held.remove();
  }

  @Override
  public void close() {
    rows.close();
  }
}
