package org.petrichor.structure;

import java.math.BigInteger;

/**
 * A whole-number combination of a matrix's rows.
 *
 * @param weights how many times each row is taken
 * @param sum what they add up to
 */
public record Combination(IntVector weights, IntVector sum) {
  /** This row plus a multiple of another, with one column cancelled and common factors removed. */
  Combination cancel(int column, Combination other) {
    BigInteger mine = other.sum.get(column);
    BigInteger theirs = sum.get(column);
    theirs = mine.signum() > 0 ? theirs.negate() : theirs;
    mine = mine.abs();
    IntVector newWeights = weights.combine(mine, other.weights, theirs);
    BigInteger common = newWeights.gcd(BigInteger.ZERO);
    return new Combination(
        newWeights.divide(common), sum.combine(mine, other.sum, theirs).divide(common));
  }
}
