package org.petrichor.markov;

/**
 * A long-run distribution and how good it is. Each probability {@code p} is off by an estimated
 * {@code relativeError * p + absoluteError} at most.
 *
 * @param direct whether it was found without iterating
 * @param algorithm how it was found, in words
 */
@SuppressWarnings("ArrayRecordComponent") // Too large to copy, and never compared.
public record Stationary(
    double[] probabilities,
    double relativeError,
    double absoluteError,
    boolean direct,
    String algorithm) {}
