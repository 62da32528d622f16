package org.petrichor;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.petrichor.analysis.Batch;
import org.petrichor.api.LoadOptions;
import org.petrichor.api.ProductFormReport;
import org.petrichor.api.SolveOptions;

/** Work on many files at once. */
public final class NetFolders {
  private NetFolders() {}

  /**
   * Checks files, and the nets under folders, for a product form. A file that cannot be read gets
   * the verdict {@code ERROR}, and does not stop the others.
   *
   * @param settings values for parameters, each set in the nets that have it
   */
  public static List<ProductFormReport> check(
      List<Path> paths, Map<String, String> settings, LoadOptions reading, SolveOptions options) {
    return Batch.check(paths, settings, reading, options);
  }
}
