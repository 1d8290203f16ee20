/** One class for each published model of refraction, behind one interface. Part of the API. */
@NullMarked
package io.refractd.model;

import org.jspecify.annotations.NullMarked;
