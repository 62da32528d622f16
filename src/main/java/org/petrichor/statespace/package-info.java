/** The reachability graph of a net, whole or truncated, and its numeric solution. */
@NullMarked
package org.petrichor.statespace;

import org.jspecify.annotations.NullMarked;
