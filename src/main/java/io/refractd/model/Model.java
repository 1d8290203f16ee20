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

  /**
   * Like {@link #prepare}, with the very same results, but it leaves each part of its tables until
   * a sample needs it. That sample waits.
   */
  default PreparedModel prepareLazily(Conditions conditions) {
    return prepare(conditions);
  }

  /**
   * Like {@link #prepare}, for a background thread. It also does in advance whatever work the
   * samples asked of the model that this one replaces. The results are the same.
   *
   * @param pause is run often, so that the caller can let other threads go first
   */
  default PreparedModel prepareAfter(PreparedModel earlier, Conditions conditions, Runnable pause) {
    return prepare(conditions);
  }

  /** Whether its result depends on the weather at all. */
  default boolean needsWeather() {
    return true;
  }

  /** Whether, for a radar, a surface refractivity is all the weather that it needs. */
  default boolean acceptsRefractivity() {
    return name().isForRadarsOnly();
  }

  /** Whether its result depends much on the site's latitude and height. */
  default boolean needsSite() {
    return name().isForLasersOnly();
  }

  /** Whether it uses the time and a sounding. */
  default boolean usesSoundings() {
    return false;
  }
}
