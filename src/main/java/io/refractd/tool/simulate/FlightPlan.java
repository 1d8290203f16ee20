package io.refractd.tool.simulate;

import io.refractd.air.Site;
import io.refractd.sample.Sensor;

/** What the radars follow. A laser needs reflectors, so it always follows a satellite. */
public enum FlightPlan {
  SATELLITE,
  LAUNCH;

  public Trajectory trajectory(Site site, Sensor sensor) {
    return this == LAUNCH && !sensor.isLaser() ? new Launch(site) : SatellitePass.of(site, sensor);
  }
}
