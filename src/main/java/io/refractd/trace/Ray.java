package io.refractd.trace;

import static java.lang.Double.NaN;

import io.refractd.air.Profile;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A ray followed through a {@link Profile} (Link and Sekera 1940; Marini and Murray 1973, appendix
 * 4): at any elevation, up or down, to a target inside the air or beyond it. In CRPL air it agrees
 * with an independent tracer to 0.1 mm and 1e-7°. One thread may launch the same object again and
 * again, and it never allocates.
 *
 * <p>With n the refractive index and r the distance from the Earth's centre, n·r·cos(local
 * elevation) is the same all along a ray. So n·r·sin(local elevation), called the rise here, is
 * known at every height, and only the bending and a small part of the delay need integrating.
 */
public final class Ray {
  /** No real duct is the same for farther than this, and no target beyond the air is so near. */
  private static final double LONGEST_DUCT_M = 500e3;

  /** Noise puts a target that is on the ground below it, so the lowest layer goes on this far. */
  private static final double UNDERGROUND_M = 10;

  /** It stops sooner if its refractivity would change by more than this share. */
  private static final double UNDERGROUND_CHANGE = 0.02;

  /** A ray that is no deeper than this only touches the ground. */
  private static final double TOUCH_M = 0.01;

  /** An exactly level ray at a duct's axis would turn for ever, and go nowhere. */
  private static final double LEAST_RAD = 2e-13;

  private final LayerCrossing crossing = new LayerCrossing();
  private @Nullable Profile profile;
  private double startRadiusM;
  private double elevationRad;
  private double invariantM;
  private int layer;
  private double heightM;

  /** The refractive index minus 1, where the ray is now. */
  private double excess;

  private double riseM;
  private double bendingRad;
  private double airRangeM;
  private double airPathM;
  private double airMassM;
  private double vacuumM;
  private boolean inVacuum;
  private boolean rising;
  private boolean turnedDown;
  private boolean blocked;
  private boolean stopped;

  /** Starts the ray from a height above the station in metres, at an apparent elevation. */
  public Ray launch(Profile through, double fromM, double elevationDeg) {
    profile = through;
    heightM = fromM;
    layer = through.layerAt(fromM);
    excess = 1e-6 * through.phaseNAt(fromM);
    startRadiusM = through.radiusM() + fromM;
    rising = elevationDeg >= 0;
    elevationRad = (rising ? 1 : -1) * Math.max(LEAST_RAD, Math.abs(Math.toRadians(elevationDeg)));
    invariantM = startRadiusM * (1 + excess) * Math.cos(elevationRad);
    riseM = startRadiusM * (1 + excess) * Math.sin(elevationRad);
    bendingRad = 0;
    airRangeM = 0;
    airPathM = 0;
    airMassM = 0;
    vacuumM = 0;
    inVacuum = false;
    turnedDown = false;
    blocked = false;
    stopped =
        Double.isNaN(elevationDeg)
            || fromM < through.heightM(0)
            || fromM > through.heightM(through.levels() - 1);
    return this;
  }

  /**
   * Follows the ray to a height above the station in metres; false if it first turns down, meets
   * the ground or leaves the air.
   */
  public boolean toHeight(double targetM) {
    Profile air = Objects.requireNonNull(profile);
    while (!stopped && !turnedDown && !inVacuum && heightM != targetM) {
      advance(air, targetM, Double.POSITIVE_INFINITY, 0);
    }
    if (inVacuum) {
      double radiusM = air.radiusM() + targetM;
      vacuumM = Math.sqrt((radiusM - invariantM) * (radiusM + invariantM)) - riseM;
      return targetM >= heightM;
    }
    return !stopped && !turnedDown;
  }

  /** The same, but only on the way up, or only on the way down. */
  boolean toLevel(double targetM, boolean upward) {
    Profile air = Objects.requireNonNull(profile);
    while (!stopped && !turnedDown && !inVacuum && (upward || !rising)) {
      if (heightM == targetM && rising == upward) {
        return true;
      }
      advance(air, targetM, Double.POSITIVE_INFINITY, 0);
    }
    return false;
  }

  /**
   * Follows the ray to a measured range in metres, however often a duct turns it. Returns false if
   * it goes deep into the ground first, or would have to stay in a duct for too far.
   */
  public boolean toRange(double rangeM) {
    Profile air = Objects.requireNonNull(profile);
    double depthM = Math.min(UNDERGROUND_M, UNDERGROUND_CHANGE / Math.abs(air.slopePerM(0)));
    boolean arrived = toCrest(air, rangeM, depthM);
    stopped |= turnedDown && rangeM > LONGEST_DUCT_M;
    double crestRangeM = airRangeM;
    double crestPathM = airPathM;
    double crestMassM = airMassM;
    double crestRad = bendingRad;
    if (!arrived && !toCrest(air, rangeM, depthM)) {
      // Each hop from crest to crest is the same as the first.
      double hops = Math.floor((rangeM - airRangeM) / (airRangeM - crestRangeM));
      airRangeM += hops * (airRangeM - crestRangeM);
      airPathM += hops * (airPathM - crestPathM);
      airMassM += hops * (airMassM - crestMassM);
      bendingRad += hops * (bendingRad - crestRad);
      toCrest(air, Math.max(rangeM, airRangeM), depthM);
    }
    vacuumM = inVacuum ? rangeM - airRangeM : 0;
    return !stopped;
  }

  /** Whether it has turned from rising to falling, as only a duct makes it. */
  public boolean hasTurnedDown() {
    return turnedDown;
  }

  /** Whether it has met the ground, even if it went on. */
  public boolean isBlocked() {
    return blocked;
  }

  /** The ray's present height above the station, in metres. */
  public double heightM() {
    return inVacuum
        ? Math.hypot(invariantM, riseM + vacuumM) - Objects.requireNonNull(profile).radiusM()
        : heightM;
  }

  /** The range that an instrument would measure, in metres: c times the one-way delay. */
  public double rangeM() {
    return airRangeM + vacuumM;
  }

  public double pathM() {
    return airPathM + vacuumM;
  }

  /** The air crossed, as metres of air at 1.293 kg/m³; NaN if the profile has no densities. */
  public double airMassM() {
    return airMassM;
  }

  /** How far the ray has turned, in degrees, downward positive. */
  public double bendingDeg() {
    return Math.toDegrees(bendingRad);
  }

  public double zenithAngleDeg() {
    return Math.toDegrees(Math.atan2(invariantM, riseM + vacuumM));
  }

  /** The angle at the Earth's centre between the ray's start and its end, in degrees. */
  public double centralAngleDeg() {
    return 90 - zenithAngleDeg() + Math.toDegrees(bendingRad - elevationRad);
  }

  /** The measured range minus the straight distance, in metres. */
  public double rangeCorrectionM() {
    double alongM = airAlongM() + vacuumM;
    double offsetM = offsetM();
    double straightM = Math.sqrt(alongM * alongM + offsetM * offsetM);
    return straightM == 0 ? 0 : delayM() - offsetM * offsetM / (alongM + straightM);
  }

  /** The apparent elevation at the ray's start minus the true one, in degrees. */
  public double elevationCorrectionDeg() {
    double parallaxRad =
        rangeM() < 1 ? bendingRad / 2 : Math.atan2(offsetM(), airAlongM() + vacuumM);
    return Math.toDegrees(bendingRad - parallaxRad);
  }

  /** The distance in metres from the Earth's centre to the ray's straight line beyond the air. */
  public double asymptoteM() {
    return invariantM;
  }

  /** How far above the start the ray's present tangent passes. */
  double offsetM() {
    return invariantM / (1 + excess) - startRadiusM * Math.cos(elevationRad - bendingRad);
  }

  /** The measured range minus the distance along that tangent. */
  double delayM() {
    return airRangeM - airAlongM();
  }

  /** The group refractive index where the ray is now, inside the air. */
  double groupIndex() {
    Profile air = Objects.requireNonNull(profile);
    double base = air.groupN(layer) / air.phaseN(layer);
    double top = air.groupN(layer + 1) / air.phaseN(layer + 1);
    double part = (heightM - air.heightM(layer)) / (air.heightM(layer + 1) - air.heightM(layer));
    return 1 + excess * (base + (top - base) * part);
  }

  double airRangeM() {
    return airRangeM;
  }

  private double airAlongM() {
    return riseM / (1 + excess) - startRadiusM * Math.sin(elevationRad - bendingRad);
  }

  /** Goes on until it next turns down. Returns true if it ends before, at the range or not. */
  private boolean toCrest(Profile air, double rangeM, double depthM) {
    while (!stopped && !inVacuum) {
      boolean wasRising = rising;
      if (advance(air, NaN, rangeM - airRangeM, depthM)) {
        return true;
      }
      if (wasRising && !rising) {
        return false;
      }
    }
    return true;
  }

  /**
   * Goes on to the layer's edge, a turning point, the height or the range; true at the range.
   *
   * @param depthM how far it may go into the ground
   */
  private boolean advance(Profile air, double targetM, double leftM, double depthM) {
    double edgeM = rising ? air.heightM(layer + 1) : air.heightM(layer) - (layer == 0 ? depthM : 0);
    if (rising ? heightM >= edgeM : heightM <= edgeM) {
      enterNextLayer(air);
      return false;
    }
    double toM = (targetM - heightM) * (edgeM - targetM) > 0 ? targetM : edgeM;
    crossing.begin(air, layer, heightM, excess, riseM, invariantM);
    double byM = crossing.safeClimbM(toM - heightM);
    boolean turns = crossing.cross(byM);
    boolean arrives = !(crossing.rangeM < leftM);
    if (arrives) {
      crossing.shorten(leftM);
    }
    heightM = turns || arrives || byM != toM - heightM ? heightM + crossing.climbM : toM;
    excess = crossing.endExcess;
    riseM = crossing.endRiseM;
    bendingRad += crossing.bendingRad;
    airRangeM += crossing.rangeM;
    airPathM += crossing.pathM;
    airMassM += crossing.airMassM;
    if (turns && !arrives) {
      turnedDown |= rising;
      rising = !rising;
    }
    blocked |= heightM < air.heightM(0) - TOUCH_M;
    stopped = Double.isNaN(airRangeM);
    return arrives;
  }

  private void enterNextLayer(Profile air) {
    if (!rising) {
      stopped = layer == 0;
      blocked |= stopped;
      layer = Math.max(0, layer - 1);
    } else if (layer + 2 < air.levels()) {
      layer++;
    } else {
      // Snell's law at the top; a shallow ray cannot leave.
      double radiusM = air.radiusM() + heightM;
      double outsideM = Math.sqrt(riseM * riseM - radiusM * radiusM * excess * (2 + excess));
      stopped = Double.isNaN(outsideM);
      turnedDown |= stopped;
      if (!stopped) {
        bendingRad +=
            Math.atan(
                invariantM * (riseM - outsideM) / (invariantM * invariantM + riseM * outsideM));
        riseM = outsideM;
        excess = 0;
        inVacuum = true;
      }
    }
  }
}
