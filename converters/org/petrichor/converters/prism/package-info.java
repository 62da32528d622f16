/** The PRISM language, which is only written. */
@NullMarked
package org.petrichor.converters.prism;

import org.jspecify.annotations.NullMarked;
