package org.petrichor.cli;

import picocli.CommandLine.Command;

/** {@code spn test}. */
@Command(name = "test")
final class TestCommand {}
