/** What follows from a net's arcs alone: invariants and bounds, in exact integer arithmetic. */
@NullMarked
package org.petrichor.structure;

import org.jspecify.annotations.NullMarked;
