/** Says what the picture of a net or of its reachability graph shows. */
@NullMarked
package org.petrichor.drawing;

import org.jspecify.annotations.NullMarked;
