package io.refractd.trace;

import io.refractd.air.Profile;

/**
 * Integrates a ray's bending and delay across one layer. The variable of integration is the ray's
 * rise (see {@link Ray}). Its square is nearly linear in height, so the integrand is smooth even
 * where the ray is horizontal, and four Gauss nodes are accurate to micrometres.
 */
final class LayerCrossing {
  private static final double[] NODES = {
    0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262
  };
  private static final double[] WEIGHTS = {
    0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692
  };

  double climbM;
  double endExcess;
  double endRiseM;
  double bendingRad;
  double rangeM;
  double pathM;
  double airMassM;

  private double radiusM;
  private double excess;
  private double riseM;
  private double invariantM;
  private double slopePerM;

  // Group refractivity and density are kept as ratios to phase refractivity, linear in height.
  private double group;
  private double groupPerM;
  private double density;
  private double densityPerM;

  void begin(
      Profile air,
      int layer,
      double heightM,
      double startExcess,
      double startRiseM,
      double invariant) {
    radiusM = air.radiusM() + heightM;
    excess = startExcess;
    riseM = startRiseM;
    invariantM = invariant;
    slopePerM = air.slopePerM(layer);
    double aboveBaseM = heightM - air.heightM(layer);
    double perM = 1 / (air.heightM(layer + 1) - air.heightM(layer));
    double perBaseN = 1 / air.phaseN(layer);
    double perTopN = 1 / air.phaseN(layer + 1);
    groupPerM = (air.groupN(layer + 1) * perTopN - air.groupN(layer) * perBaseN) * perM;
    group = air.groupN(layer) * perBaseN + groupPerM * aboveBaseM;
    densityPerM =
        (air.relativeDensity(layer + 1) * perTopN - air.relativeDensity(layer) * perBaseN) * perM;
    density = air.relativeDensity(layer) * perBaseN + densityPerM * aboveBaseM;
  }

  /** Climbs this far, or sinks if negative. Returns true if it stops early at a turning point. */
  boolean cross(double byM) {
    double squared = riseSquared(byM, gain(byM));
    if (squared > 0) {
      integrate(byM, Math.copySign(Math.sqrt(squared), byM));
      return false;
    }
    double reachedM = 0;
    double barredM = byM;
    for (int i = 0; i < 52; i++) {
      double middleM = (reachedM + barredM) / 2;
      if (riseSquared(middleM, gain(middleM)) > 0) {
        reachedM = middleM;
      } else {
        barredM = middleM;
      }
    }
    integrate(reachedM, 0);
    return true;
  }

  /** Cuts the last crossing short, so that it covers only this much measured range. */
  void shorten(double toRangeM) {
    double wholeM = climbM;
    double from = Math.abs(riseM);
    double to = Math.abs(endRiseM);
    double lastPart = 0;
    double lastRangeM = 0;
    double part = toRangeM / rangeM;
    for (int i = 0; i < 10 && Math.abs(rangeM - toRangeM) > 1e-6; i++) {
      double byM = wholeM * part * (2 * from + (to - from) * part) / (from + to);
      integrate(byM, Math.copySign(Math.sqrt(Math.max(0, riseSquared(byM, gain(byM)))), byM));
      double step = (toRangeM - rangeM) * (part - lastPart) / (rangeM - lastRangeM);
      lastPart = part;
      lastRangeM = rangeM;
      part = Double.isFinite(step) ? Math.max(0, Math.min(1, part + step)) : part;
    }
  }

  private void integrate(double byM, double toRiseM) {
    climbM = byM;
    endRiseM = toRiseM;
    endExcess = excess + gain(byM);
    double from = Math.abs(riseM);
    double to = Math.abs(toRiseM);
    double measure = byM / (from + to);
    double bending = 0;
    double slowing = 0;
    double groupDelay = 0;
    double phaseDelay = 0;
    double mass = 0;
    for (int i = 0; i < NODES.length && byM != 0; i++) {
      double linearRiseM = from + (to - from) * NODES[i];
      double atM = measure * NODES[i] * (from + linearRiseM);
      double gain = gain(atM);
      double here = excess + gain;
      // This is the length of the step along the ray, times (n − 1) / (n·r).
      double step =
          here
              * 2
              * WEIGHTS[i]
              * Math.abs(measure)
              * linearRiseM
              / Math.sqrt(riseSquared(atM, gain));
      double along = step * (radiusM + atM) * (1 + here);
      bending += step / (1 + here);
      slowing += along * (radiusM + atM);
      phaseDelay += along;
      groupDelay += along * (group + groupPerM * atM);
      mass += along * (density + densityPerM * atM);
    }
    bendingRad = -slopePerM * invariantM * bending;
    pathM = toRiseM - riseM - slopePerM * slowing - phaseDelay;
    rangeM = pathM + groupDelay;
    airMassM = 1e6 * mass;
  }

  /** The change in n over a climb. */
  private double gain(double byM) {
    double z = slopePerM * byM;
    if (Math.abs(z) > 0.1) {
      return excess * (Math.exp(z) - 1);
    }
    // The series keeps the digits that exp(z) − 1 loses, and is much quicker than expm1.
    double tail = 1 / 120.0 + z * (1 / 720.0 + z * (1 / 5040.0 + z * (1 / 40320.0)));
    return excess * (z * (1 + z * (0.5 + z * (1 / 6.0 + z * (1 / 24.0 + z * tail)))));
  }

  /** The square of the rise after a climb, computed from differences to avoid rounding error. */
  private double riseSquared(double byM, double gain) {
    double gainX = byM * (1 + excess + gain) + radiusM * gain;
    return riseM * riseM + gainX * (2 * radiusM * (1 + excess) + gainX);
  }
}
