/** The CCSDS Tracking Data Message, in KVN and XML. Internal. */
@NullMarked
package io.refractd.format.file.tdm;

import org.jspecify.annotations.NullMarked;
