package io.refractd.tool.simulate;

import io.refractd.air.Site;
import io.refractd.sample.Sensor;

/** What the radars follow. A laser needs reflectors, so it always follows a satellite. */
public enum FlightPlan {
  SATELLITE,
  LAUNCH;

  /** A radar follows a low satellite from near the horizon; a laser, a geodetic one from higher. */
  Trajectory trajectory(Site site, Sensor sensor) {
    if (sensor.isLaser()) {
      return new SatellitePass(site, 812, 12, 74, 140);
    }
    return this == LAUNCH ? new Launch(site) : new SatellitePass(site, 520, 3, 58, 25);
  }
}
