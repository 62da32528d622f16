package org.petrichor.api;

/**
 * One file of a test run.
 *
 * @param file the file as it was named
 * @param outcome its measures and assertions, or why it has none
 */
public record TestedNet(String file, Outcome outcome) {}
