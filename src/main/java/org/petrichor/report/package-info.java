/** Results as text, JSON and CSV. */
@NullMarked
package org.petrichor.report;

import org.jspecify.annotations.NullMarked;
