package org.petrichor.api;

/**
 * The long-run behaviour of one place.
 *
 * @param mean its mean number of tokens
 * @param nonEmpty the share of time in which it holds a token
 */
public record PlaceResult(Estimate mean, Estimate nonEmpty) {}
