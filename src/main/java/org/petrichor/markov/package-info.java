/** Sparse continuous-time Markov chains and their long-run distributions. Knows nothing of nets. */
@NullMarked
package org.petrichor.markov;

import org.jspecify.annotations.NullMarked;
