package org.petrichor.api;

/** What the product-form test found. */
public enum Verdict implements Labelled {
  /** The net has a product form whatever its rates. */
  STRUCTURAL,
  /** The net has a product form, because its rates meet the conditions. */
  CONDITIONAL,
  /** A rate condition fails, so the theorems do not apply. */
  VIOLATED,
  /** There are rate conditions, and the file has no rates to test them with. */
  NEEDS_RATES,
  /** No supported theorem applies. That does not prove that no product form exists. */
  NONE,
  /** The file could not be read. */
  ERROR;

  /** Whether a product form is proved. */
  public boolean isProductForm() {
    return this == STRUCTURAL || this == CONDITIONAL;
  }
}
