/** What the writers of flat formats share: the net unfolded, and what they cannot express. */
@NullMarked
package org.petrichor.converters.export;

import org.jspecify.annotations.NullMarked;
