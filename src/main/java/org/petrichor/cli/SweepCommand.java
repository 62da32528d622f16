package org.petrichor.cli;

import picocli.CommandLine.Command;

/** {@code spn sweep}. */
@Command(name = "sweep")
final class SweepCommand {}
