/** Reading and writing XML, for all the formats that use it. */
@NullMarked
package org.petrichor.converters.xml;

import org.jspecify.annotations.NullMarked;
