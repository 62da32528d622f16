package org.petrichor.cli;

import picocli.CommandLine.Command;

/** {@code spn report}. */
@Command(name = "report")
final class ReportCommand {}
