/** The options, results and exceptions of the public API. Depends on nothing else in Petrichor. */
@NullMarked
package org.petrichor.api;

import org.jspecify.annotations.NullMarked;
