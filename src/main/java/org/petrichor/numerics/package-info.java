/** Floating-point arithmetic for probabilities that span more than a double's range. */
@NullMarked
package org.petrichor.numerics;

import org.jspecify.annotations.NullMarked;
