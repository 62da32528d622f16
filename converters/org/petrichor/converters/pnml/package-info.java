/** Reads PNML: ISO place/transition nets, and the dialect of PIPE 2 to 5. */
@NullMarked
package org.petrichor.converters.pnml;

import org.jspecify.annotations.NullMarked;
