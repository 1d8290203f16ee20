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
  private boolean ducted;

  /** Starts the ray from a height above the station in metres, at an apparent elevation. */
  public Ray launch(Profile through, double fromM, double elevationDeg) {
    profile = through;
    heightM = fromM;
    layer = 0;
    while (layer + 2 < through.levels() && through.heightM(layer + 1) <= fromM) {
      layer++;
    }
    excess =
        1e-6
            * through.phaseN(layer)
            * Math.exp(through.slopePerM(layer) * (fromM - through.heightM(layer)));
    startRadiusM = through.radiusM() + fromM;
    elevationRad = Math.toRadians(elevationDeg);
    invariantM = startRadiusM * (1 + excess) * Math.cos(elevationRad);
    riseM = startRadiusM * (1 + excess) * Math.sin(elevationRad);
    bendingRad = 0;
    airRangeM = 0;
    airPathM = 0;
    airMassM = 0;
    vacuumM = 0;
    inVacuum = false;
    ducted =
        Double.isNaN(elevationDeg)
            || fromM < through.heightM(0)
            || fromM > through.heightM(through.levels() - 1);
    return this;
  }

  /** Follows the ray to a height above the station in metres; false if it never gets there. */
  public boolean toHeight(double targetM) {
    Profile air = Objects.requireNonNull(profile);
    while (!ducted && !inVacuum && heightM != targetM) {
      advance(air, targetM, Double.POSITIVE_INFINITY);
    }
    if (inVacuum && !ducted) {
      double radiusM = air.radiusM() + targetM;
      vacuumM = Math.sqrt((radiusM - invariantM) * (radiusM + invariantM)) - riseM;
      return targetM >= heightM;
    }
    return !ducted;
  }

  /** Follows the ray to a measured range in metres; false if it is ducted first. */
  public boolean toRange(double rangeM) {
    Profile air = Objects.requireNonNull(profile);
    boolean arrived = false;
    while (!ducted && !inVacuum && !arrived) {
      arrived = advance(air, NaN, rangeM - airRangeM);
    }
    vacuumM = inVacuum ? rangeM - airRangeM : 0;
    return !ducted;
  }

  /** Whether it has left the air, and is now a straight line. */
  public boolean isInVacuum() {
    return inVacuum;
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

  /** Goes on to the layer's edge, a turning point, the height or the range; true at the range. */
  private boolean advance(Profile air, double targetM, double leftM) {
    boolean rising = riseM >= 0;
    double edgeM = air.heightM(rising ? layer + 1 : layer);
    if (heightM == edgeM) {
      enterNextLayer(air, rising);
      return false;
    }
    double toM = (targetM - heightM) * (edgeM - targetM) > 0 ? targetM : edgeM;
    crossing.begin(air, layer, heightM, excess, riseM, invariantM);
    boolean turns = crossing.cross(toM - heightM);
    boolean arrives = !(crossing.rangeM < leftM);
    if (arrives) {
      crossing.shorten(leftM);
    }
    heightM = turns || arrives ? heightM + crossing.climbM : toM;
    excess = crossing.endExcess;
    riseM = crossing.endRiseM;
    bendingRad += crossing.bendingRad;
    airRangeM += crossing.rangeM;
    airPathM += crossing.pathM;
    airMassM += crossing.airMassM;
    ducted = (turns && rising && !arrives) || Double.isNaN(airRangeM);
    return arrives;
  }

  private void enterNextLayer(Profile air, boolean rising) {
    if (!rising) {
      ducted = layer == 0;
      layer = Math.max(0, layer - 1);
    } else if (layer + 2 < air.levels()) {
      layer++;
    } else {
      // Snell's law at the top; a shallow ray is reflected there.
      double radiusM = air.radiusM() + heightM;
      double outsideM = Math.sqrt(riseM * riseM - radiusM * radiusM * excess * (2 + excess));
      ducted = Double.isNaN(outsideM);
      if (!ducted) {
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
