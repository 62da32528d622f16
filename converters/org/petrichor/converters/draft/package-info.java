/** What all readers share: the net under construction, its names, and its expressions. */
@NullMarked
package org.petrichor.converters.draft;

import org.jspecify.annotations.NullMarked;
