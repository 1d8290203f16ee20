package io.refractd.correction;

import io.refractd.atmosphere.Air;
import io.refractd.sample.Sample;

/**
 * One effect on a measurement, with its way in and its way out. A stage belongs to one thread, and
 * allocates nothing. One that finds no meaningful value raises {@link FrameFlag#UNCORRECTED}.
 */
interface Stage {
  /**
   * The way in. It takes its effect out of the sample's true values, which are as the stage before
   * left them, and adds its own error to their sigmas.
   */
  void correct(Sample sample, Air air, Sight sight);

  /** The way out. It puts its effect into the sample's measured values, likewise. */
  void point(Sample sample, Air air);
}
