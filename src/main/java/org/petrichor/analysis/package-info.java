/** Chooses the method, takes the measures and gathers the results. */
@NullMarked
package org.petrichor.analysis;

import org.jspecify.annotations.NullMarked;
