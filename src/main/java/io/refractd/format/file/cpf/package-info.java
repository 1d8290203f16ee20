/** The ILRS's Consolidated Prediction Format, versions 1 and 2. Internal. */
@NullMarked
package io.refractd.format.file.cpf;

import org.jspecify.annotations.NullMarked;
