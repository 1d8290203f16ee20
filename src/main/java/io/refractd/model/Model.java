package io.refractd.model;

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
}
