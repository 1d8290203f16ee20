package io.refractd.model;

import io.refractd.air.Conditions;

/** A way to correct measurements for the air. Implementations are immutable. */
public interface Model {
  /** Which model this is, as frames and station files name it. */
  ModelName name();

  /**
   * Does all the work that depends only on the air, so that each sample then costs little.
   *
   * @throws IllegalArgumentException if the model is not made for this kind of instrument
   */
  PreparedModel prepare(Conditions conditions);

  /** Like {@link #prepare}, but quicker overall if only some tens of samples will follow. */
  default PreparedModel prepareForFew(Conditions conditions) {
    return prepare(conditions);
  }

  /** Whether its result depends on the weather at all. */
  default boolean needsWeather() {
    return true;
  }

  /** Whether, for a radar, a surface refractivity is all the weather that it needs. */
  default boolean acceptsRefractivity() {
    return false;
  }

  /** Whether its result depends much on the site's latitude and height. */
  default boolean needsSite() {
    return false;
  }

  /** Whether it uses the time and a sounding. */
  default boolean usesSoundings() {
    return false;
  }
}
