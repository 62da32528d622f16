/**
 * The reachability graph of a net, with vanishing markings eliminated, and its numeric solution.
 */
@NullMarked
package org.petrichor.statespace;

import org.jspecify.annotations.NullMarked;
