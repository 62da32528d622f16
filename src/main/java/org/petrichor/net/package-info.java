/** The flat, immutable net and its firing rule. */
@NullMarked
package org.petrichor.net;

import org.jspecify.annotations.NullMarked;
