/** One class for each published model of refraction, behind one interface. */
@NullMarked
package io.refractd.model;

import org.jspecify.annotations.NullMarked;
