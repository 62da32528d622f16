/** Reads the net language. The parser's own types stay in this package. */
@NullMarked
package org.petrichor.lang;

import org.jspecify.annotations.NullMarked;
