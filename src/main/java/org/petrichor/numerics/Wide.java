package org.petrichor.numerics;

import java.math.BigInteger;

/**
 * A number that is not negative, with a double's precision and no practical limit on its exponent.
 * Unlike a logarithm, it loses no digits as it grows.
 *
 * @param mantissa in [1, 2), or 0
 * @param exponent the power of two
 */
public record Wide(double mantissa, long exponent) {
  /** The exponent of zero: far below any other, yet safe to add to one. */
  public static final long NOTHING = Long.MIN_VALUE / 4;

  public static final Wide ZERO = new Wide(0, NOTHING);
  public static final Wide ONE = new Wide(1, 0);

  private static final double LN2 = Math.log(2);

  public static Wide of(double value) {
    return of(value, 0);
  }

  /** {@code value * 2^exponent}, for a finite value that is not negative. */
  public static Wide of(double value, long exponent) {
    if (value == 0) {
      return ZERO;
    }
    int lift = value < Double.MIN_NORMAL ? 64 : 0;
    double lifted = value * powerOfTwo(lift);
    return new Wide(significand(lifted), exponent + Math.getExponent(lifted) - lift);
  }

  public static Wide of(BigInteger whole) {
    int dropped = Math.max(0, whole.bitLength() - 100);
    return of(whole.shiftRight(dropped).doubleValue(), dropped);
  }

  /** {@code e^power}. */
  public static Wide exp(double power) {
    long twos = (long) Math.floor(power / LN2);
    return of(Math.exp(power - twos * LN2), twos);
  }

  /** {@code 2^exponent} as a double; 0 below the normal range. The exponent is at most 1023. */
  public static double powerOfTwo(long exponent) {
    return exponent < -1022 ? 0 : Double.longBitsToDouble((exponent + 1023) << 52);
  }

  /** A positive normal double scaled into [1, 2). */
  static double significand(double value) {
    return Double.longBitsToDouble(
        (Double.doubleToRawLongBits(value) & 0x000F_FFFF_FFFF_FFFFL) | 0x3FF0_0000_0000_0000L);
  }

  public boolean isZero() {
    return mantissa == 0;
  }

  public Wide plus(Wide other) {
    long top = Math.max(exponent, other.exponent);
    return of(
        mantissa * powerOfTwo(exponent - top) + other.mantissa * powerOfTwo(other.exponent - top),
        top);
  }

  public Wide times(Wide other) {
    return of(mantissa * other.mantissa, exponent + other.exponent);
  }

  public Wide times(double factor) {
    return times(of(factor));
  }

  public Wide over(Wide other) {
    return of(mantissa / other.mantissa, exponent - other.exponent);
  }

  /** A whole power, by repeated squaring. */
  public Wide pow(long power) {
    Wide result = ONE;
    Wide square = this;
    for (long rest = Math.abs(power); rest > 0; rest >>= 1) {
      result = (rest & 1) == 1 ? result.times(square) : result;
      square = rest > 1 ? square.times(square) : square;
    }
    return power < 0 ? ONE.over(result) : result;
  }

  /** The root of a whole degree. */
  public Wide root(long degree) {
    double rest = (double) Math.floorMod(exponent, degree) / degree;
    return of(
        Math.pow(mantissa, 1.0 / degree) * Math.pow(2, rest), Math.floorDiv(exponent, degree));
  }

  public double log() {
    return Math.log(mantissa) + exponent * LN2;
  }

  /** The nearest double, which may be 0 or infinite. */
  public double toDouble() {
    return exponent > 1023 ? Double.POSITIVE_INFINITY : mantissa * powerOfTwo(exponent);
  }
}
