package org.petrichor.api;

/** How to read a file. Immutable: each {@code with} method returns a changed copy. */
public final class LoadOptions {
  private LoadOptions() {}

  /** The format is recognised by content, and the file's first net is read. */
  public static LoadOptions defaults() {
    return new LoadOptions();
  }
}
