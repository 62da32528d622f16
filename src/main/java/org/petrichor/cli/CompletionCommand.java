package org.petrichor.cli;

import picocli.CommandLine.Command;

/** {@code spn completion}. */
@Command(name = "completion")
final class CompletionCommand {}
