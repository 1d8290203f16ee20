package io.refractd.tool.simulate;

import io.refractd.air.Site;
import java.util.Locale;

/**
 * A two-stage vehicle that flies south from a pad west of the station to a circular orbit. Position
 * and velocity are continuous; the acceleration steps at staging.
 */
public final class Launch extends Trajectory {
  private static final double PAD_M = 5000;

  /** On the pad, the vehicle's beacon is this far above the station. */
  private static final double BEACON_M = 60;

  private static final double ORBIT_M = 220_000;
  private static final double FIRST_STAGE_S = 150;
  private static final double SECOND_STAGE_S = 330;

  private static final double LIFT_OFF_MPS2 = 3;
  private static final double FIRST_CLIMB_MPS3 = 0.056;

  /** The first stage's speed downrange grows as this power of the time, since it pitches over. */
  private static final double PITCH_POWER = 2.5;

  private static final double STAGING_MPS = 1900;
  private static final double SECOND_IGNITION_MPS2 = 9;

  private final double orbitMps;

  public Launch(Site site) {
    super(site.radiusM(), PAD_M / site.radiusM(), 180);
    orbitMps = Math.sqrt(EARTH_GM_M3_PER_S2 / (stationRadiusM + ORBIT_M));
  }

  @Override
  public double durationS() {
    return FIRST_STAGE_S + SECOND_STAGE_S;
  }

  @Override
  public double heightM(double timeS) {
    double firstS = firstStageS(timeS);
    double firstM =
        BEACON_M + firstS * firstS * (LIFT_OFF_MPS2 / 2 + FIRST_CLIMB_MPS3 / 6 * firstS);
    double climbMps = firstS * (LIFT_OFF_MPS2 + FIRST_CLIMB_MPS3 / 2 * firstS);
    // The second stage follows the cubic that levels out at the orbit.
    double done = Math.max(0, timeS - FIRST_STAGE_S) / SECOND_STAGE_S;
    return firstM
        + (ORBIT_M - firstM) * done * done * (3 - 2 * done)
        + climbMps * SECOND_STAGE_S * done * (1 - done) * (1 - done);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "a launch, from a pad %.0f km away to an orbit %.0f km up in %.1f minutes",
        PAD_M / 1000,
        ORBIT_M / 1000,
        durationS() / 60);
  }

  @Override
  double arcRad(double timeS) {
    double power = PITCH_POWER + 1;
    double firstM =
        STAGING_MPS * FIRST_STAGE_S / power * Math.pow(firstStageS(timeS) / FIRST_STAGE_S, power);
    double secondS = Math.max(0, timeS - FIRST_STAGE_S);
    // The stage speeds up harder as it grows lighter, and cuts off at the speed of the orbit.
    double jerkMps3 =
        2 * ((orbitMps - STAGING_MPS) / SECOND_STAGE_S - SECOND_IGNITION_MPS2) / SECOND_STAGE_S;
    double secondM =
        secondS * (STAGING_MPS + secondS * (SECOND_IGNITION_MPS2 / 2 + secondS * jerkMps3 / 6));
    return (firstM + secondM) / (stationRadiusM + ORBIT_M);
  }

  private static double firstStageS(double timeS) {
    return Math.max(0, Math.min(timeS, FIRST_STAGE_S));
  }
}
