package org.petrichor.statespace;

/**
 * All that comes of firing one timed transition, immediate firings included.
 *
 * @param context the bits of the places that decide it
 * @param differences for each outcome in turn, what it adds to each word of the packed marking
 * @param gainers the places that gain tokens in some outcome
 * @param room the most tokens that each of those may hold beforehand, if it is to fit its field
 * @param frequencies how often each transition in {@code fired} fires per unit of time
 */
@SuppressWarnings("ArrayRecordComponent") // Read in the innermost loop, and never compared.
record Effect(
    long[] context,
    long[] differences,
    double[] rates,
    int[] gainers,
    int[] room,
    int[] fired,
    double[] frequencies) {
  /** Whether every outcome fits the layout. */
  boolean fits(int[] marking) {
    int spare = 0;
    for (int i = 0; i != gainers.length; i++) {
      spare |= marking[gainers[i]] > room[i] ? -1 : 0;
    }
    return spare == 0;
  }
}
