/** TimeNET's files of the net class eDSPN. */
@NullMarked
package org.petrichor.converters.timenet;

import org.jspecify.annotations.NullMarked;
