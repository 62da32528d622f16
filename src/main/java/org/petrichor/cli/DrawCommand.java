package org.petrichor.cli;

import picocli.CommandLine.Command;

/** {@code spn draw}. */
@Command(name = "draw")
final class DrawCommand {}
