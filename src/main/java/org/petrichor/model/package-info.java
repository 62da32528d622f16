/** The parametric description that every reader produces, and its binding to a flat net. */
@NullMarked
package org.petrichor.model;

import org.jspecify.annotations.NullMarked;
