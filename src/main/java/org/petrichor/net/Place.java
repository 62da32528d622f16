package org.petrichor.net;

import java.util.OptionalInt;

/** A place, its initial tokens and the most it may hold. */
public record Place(String name, int tokens, OptionalInt capacity) {}
