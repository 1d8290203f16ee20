/** The record of every published frame and what lay behind it. docs/journal.md has the format. */
@NullMarked
package io.refractd.daemon.journal;

import org.jspecify.annotations.NullMarked;
