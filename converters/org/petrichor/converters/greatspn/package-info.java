/** GreatSPN's projects, and its older .net and .def files. */
@NullMarked
package org.petrichor.converters.greatspn;

import org.jspecify.annotations.NullMarked;
