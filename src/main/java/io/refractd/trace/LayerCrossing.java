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

  private static final double MOST_CURVE = 0.25;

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

  /**
   * As much of a climb as one crossing may take. A nearly level ray stays in a layer for so long
   * that the square of its rise curves, most of all where the ray bends as the Earth does.
   */
  double safeClimbM(double byM) {
    double curve = byM * slopePerM * radiusM;
    if (curve * curve * excess < MOST_CURVE * MOST_CURVE * riseM * riseM) {
      return byM;
    }
    double alongM = MOST_CURVE / (Math.abs(slopePerM) * Math.sqrt(excess));
    double steepening = Math.max(0, Math.signum(byM) * growth(0, 0));
    double mostM = 1e-6 + (Math.abs(riseM) + steepening * alongM / 2) * alongM / radiusM;
    return mostM < Math.abs(byM) ? Math.copySign(mostM, byM) : byM;
  }

  /** Climbs this far, or sinks if negative. Returns true if it stops early at a turning point. */
  boolean cross(double byM) {
    double squared = riseSquared(byM, gain(byM));
    if (squared > 0) {
      integrate(byM, Math.copySign(Math.sqrt(squared), byM));
      return false;
    }
    // The square is convex in height, so Newton's steps never pass the turning point.
    double reachedM = 0;
    double stepM = byM;
    for (int i = 0; i < 50 && Math.abs(stepM) > 1e-13 * Math.abs(reachedM); i++) {
      double gain = gain(reachedM);
      double left = riseSquared(reachedM, gain);
      double perM = 2 * (radiusM + reachedM) * (1 + excess + gain) * growth(reachedM, gain);
      stepM = left > 0 ? -left / perM : 0;
      reachedM += stepM;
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
    double measure = 1 / (from + to);
    // Near a turning point even a slight curve of the square matters, so the nodes shift to undo
    // it.
    double change = (to - from) * (to + from);
    double curve = change - 2 * radiusM * (1 + excess) * growth(0, 0) * byM;
    double size = from * from + to * to;
    double shift = curve * change / (size * size);
    double bending = 0;
    double slowing = 0;
    double groupDelay = 0;
    double phaseDelay = 0;
    double mass = 0;
    for (int i = 0; i < NODES.length && byM != 0; i++) {
      double linearRiseM = from + (to - from) * NODES[i];
      double part = measure * NODES[i] * (from + linearRiseM);
      double atM = byM * part * (1 + shift * (1 - part));
      double gain = gain(atM);
      double here = excess + gain;
      // This is the length of the step along the ray, times (n − 1) / (n·r).
      double step =
          here
              * 2
              * WEIGHTS[i]
              * Math.abs(byM)
              * measure
              * (1 + shift * (1 - 2 * part))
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

  /** The change in n·r for each metre of height, after a climb. It is negative atop a duct. */
  private double growth(double byM, double gain) {
    return 1 + (excess + gain) * (1 + (radiusM + byM) * slopePerM);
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
