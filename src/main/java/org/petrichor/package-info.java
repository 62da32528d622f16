/** The entry point of the public API. Its options, results and exceptions are in {@code api}. */
@NullMarked
package org.petrichor;

import org.jspecify.annotations.NullMarked;
