/** The nets that travel in the jar. */
@NullMarked
package org.petrichor.analysis.library;

import org.jspecify.annotations.NullMarked;
