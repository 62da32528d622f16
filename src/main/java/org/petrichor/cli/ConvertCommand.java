package org.petrichor.cli;

import picocli.CommandLine.Command;

/** {@code spn convert}. */
@Command(name = "convert")
final class ConvertCommand {}
