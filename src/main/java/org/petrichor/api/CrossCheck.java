package org.petrichor.api;

/**
 * The comparison of a result with a second solution. A disagreement is an exception, not a result.
 *
 * @param performed false if the net could be solved in only one way
 * @param detail what was compared and the largest difference, or why nothing was
 */
public record CrossCheck(boolean performed, String detail) {}
