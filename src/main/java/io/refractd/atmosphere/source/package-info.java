/**
 * The sources of air that come as files, a class each, listed in {@link
 * io.refractd.atmosphere.source.SourceKinds#ALL}. Internal.
 */
@NullMarked
package io.refractd.atmosphere.source;

import org.jspecify.annotations.NullMarked;
