/** Expressions: as written ({@code Expr}), bound to a net's places ({@code Term}), and numbers. */
@NullMarked
package org.petrichor.expr;

import org.jspecify.annotations.NullMarked;
