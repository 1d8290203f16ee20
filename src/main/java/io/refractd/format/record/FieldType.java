package io.refractd.format.record;

/** How a field's bits spell its count. */
public enum FieldType {
  UNSIGNED,
  /** Two's complement. */
  SIGNED,
  /** The highest bit is set for a negative count. */
  SIGN_MAGNITUDE,
  GRAY,
  /** A decimal digit in each four bits. The highest digit may have fewer. */
  BCD,
  /** IEEE 754, of 32 or 64 bits. */
  FLOAT,
  /** ASCII digits, the highest first in either byte order. */
  TEXT
}
