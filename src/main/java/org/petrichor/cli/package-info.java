/** The {@code spn} command. The only package that prints or exits. */
@NullMarked
package org.petrichor.cli;

import org.jspecify.annotations.NullMarked;
