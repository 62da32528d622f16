/** The files of the ORIS editor. */
@NullMarked
package org.petrichor.converters.oris;

import org.jspecify.annotations.NullMarked;
