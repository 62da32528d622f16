package org.petrichor.analysis.batch;

import java.nio.file.Path;
import java.util.function.Function;
import org.petrichor.model.Model;
import org.petrichor.source.SourceText;

/** Where a job's net comes from. */
public interface NetSource {
  /** Reads the net, taking the text of its file from the function. */
  Model read(Function<Path, SourceText> files);
}
