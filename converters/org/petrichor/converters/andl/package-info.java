/** The Abstract Net Description Language of Snoopy and Marcie. */
@NullMarked
package org.petrichor.converters.andl;

import org.jspecify.annotations.NullMarked;
