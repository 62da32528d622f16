package org.petrichor.report;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.petrichor.api.Labelled;
import org.petrichor.api.NetInfo;
import org.petrichor.api.ProductFormReport;
import org.petrichor.api.Results;

/** Writes each command's outcome in one format. */
public interface Report {
  /** The formats. */
  enum Format implements Labelled {
    TEXT,
    JSON,
    CSV;

    /** A report in this format; {@code complete} keeps text from abridging long lists. */
    public Report to(Writer out, boolean complete) {
      return switch (this) {
        case TEXT -> new TextReport(out, complete);
        case JSON -> new JsonReport(out);
        case CSV -> new CsvReport(out);
      };
    }
  }

  void solve(Results results) throws IOException;

  void check(List<ProductFormReport> reports) throws IOException;

  void info(NetInfo info) throws IOException;
}
