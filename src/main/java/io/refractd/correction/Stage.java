package io.refractd.correction;

import io.refractd.atmosphere.Air;
import io.refractd.sample.Sample;

/**
 * One effect on a measurement, with its way in and its way out. A stage belongs to one thread, and
 * allocates nothing. One that finds no meaningful value raises {@link FrameFlag#UNCORRECTED}.
 */
interface Stage {
  /** The way in: it takes its effect out of the sight, which is as the stage before left it. */
  void correct(Sample sample, Air air, Sight sight);

  /** The way out. It puts its effect into the sight, likewise. */
  void point(Sample sample, Air air, Sight sight);
}
