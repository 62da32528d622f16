package org.petrichor.cli;

import picocli.CommandLine.Command;

/** {@code spn library}. */
@Command(name = "library")
final class LibraryCommand {}
