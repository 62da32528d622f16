package org.petrichor.api;

import java.util.Locale;

/** A constant with a fixed spelling on the command line and in JSON. */
public interface Labelled {
  /** The constant's Java name. */
  String name();

  /** The name in lower case with hyphens, such as {@code product-form}. */
  default String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
