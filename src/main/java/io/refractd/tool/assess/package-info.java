/** Scores the models against rays traced through soundings, and fits a site. Internal. */
@NullMarked
package io.refractd.tool.assess;

import org.jspecify.annotations.NullMarked;
