/** Input text: decoding, positions in it, and the mistakes found there. */
@NullMarked
package org.petrichor.source;

import org.jspecify.annotations.NullMarked;
