package io.refractd.format.file.forecast;

import io.refractd.air.PressureLevels;
import io.refractd.air.PressureLevels.Tilt;
import java.time.Instant;

/**
 * What one file says of the air over a site at one time.
 *
 * @param name the file's
 * @param run when the model was started; if the file does not say, when it was saved
 */
public record SiteForecast(
    String name, Instant run, Instant valid, PressureLevels column, Tilt north, Tilt east) {
  /** The air at a time between this forecast and a later one whose levels match. */
  public SiteForecast toward(SiteForecast later, Instant time) {
    double share =
        (double) (time.getEpochSecond() - valid.getEpochSecond())
            / (later.valid.getEpochSecond() - valid.getEpochSecond());
    SiteForecast nearer = share <= 0.5 ? this : later;
    return new SiteForecast(
        nearer.name,
        nearer.run,
        time,
        column.toward(later.column, share),
        north.toward(later.north, share),
        east.toward(later.east, share));
  }
}
