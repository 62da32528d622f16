/** Many nets or many parameter values at once: the jobs, and the threads that run them. */
@NullMarked
package org.petrichor.analysis.batch;

import org.jspecify.annotations.NullMarked;
