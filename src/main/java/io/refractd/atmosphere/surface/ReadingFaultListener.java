package io.refractd.atmosphere.surface;

import io.refractd.support.unit.Quantity;

/** Hears what is wrong with a reading. */
public interface ReadingFaultListener {
  /** The quantity was not taken. */
  void refused(Quantity quantity, String cause);

  /** Nothing is wrong with the values in use, but the user should know this. */
  void doubted(String cause);
}
