/** Runs the jobs of {@code sweep}, {@code test} and {@code check} on Apache Spark. */
@NullMarked
package org.petrichor.spark;

import org.jspecify.annotations.NullMarked;
