package org.petrichor.cli;

import org.petrichor.api.LoadOptions;
import picocli.CommandLine.Command;

/** The options that say how a file is to be read. */
@Command
final class LoadFlags {
  LoadOptions options() {
    return LoadOptions.defaults();
  }
}
