package io.refractd.orbit;

import io.refractd.support.text.Decimals;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * What drag does in one revolution, to first order: the integrals that both theories share. They
 * are taken over the eccentric anomaly, in which height is a plain cosine.
 *
 * @param energyPerKm k ∫ ρ w^1.5 / q² df, the gain in 1/a
 * @param momentumPerKm k ∫ ρ w^0.5 / q² df
 * @param eccentricityChange the perturbation theory's Δe
 * @param extrapolatedShare the part of the energy that is lost beyond the density table's heights
 */
record Drag(
    double energyPerKm, double momentumPerKm, double eccentricityChange, double extrapolatedShare) {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(8);
  private static final double FIRST_PANEL_KM = 2;
  private static final double M_PER_KM = 1000;

  /**
   * On an eccentric orbit nearly all drag acts close to perigee, where evenly spaced points would
   * miss it. So panels start small there, double in width, and break at the density's corners.
   */
  static Drag on(Orbit orbit, Density density, double ballisticM2PerKg) {
    double e = orbit.eccentricity();
    double perigeeKm = orbit.perigeeHeightKm();
    double swingKm = orbit.semiMajorAxisKm() * e;
    double energy = 0;
    double momentum = 0;
    double shape = 0;
    double extrapolated = 0;
    double fromKm = perigeeKm;
    for (double from = 0; from < Math.PI; ) {
      double toKm =
          Math.min(
              perigeeKm + Math.max(FIRST_PANEL_KM, 4 * (fromKm - perigeeKm)),
              density.cornerAboveKm(fromKm));
      double riseKm = toKm - perigeeKm;
      double to = riseKm >= 2 * swingKm ? Math.PI : Math.acos(1 - riseKm / swingKm);
      double half = (to - from) / 2;
      for (int i = 0; i < RULE.getNumberOfPoints(); i++) {
        double cos = Math.cos(from + half * (1 + RULE.getPoint(i)));
        double heightKm = perigeeKm + swingKm * (1 - cos);
        double speed = Math.sqrt((1 + e * cos) / (1 - e * cos));
        double air = half * RULE.getWeight(i) * density.kgPerM3(heightKm) * speed;
        energy += air * (1 + e * cos);
        momentum += air * (1 - e * cos);
        shape += air * cos;
        extrapolated += density.table().covers(heightKm) ? 0 : air * (1 + e * cos);
      }
      from = to;
      fromKm = toKm;
    }
    if (!(energy < 1e100)) {
      throw new IllegalArgumentException(
          "the density table cannot be extrapolated down to "
              + Decimals.fixed(perigeeKm, 1)
              + " km");
    }
    double bothHalves = 2 * ballisticM2PerKg * M_PER_KM;
    return new Drag(
        bothHalves * energy,
        bothHalves * momentum / (1 - e * e),
        e == 0 ? 0 : -bothHalves * orbit.semiMajorAxisKm() * (1 - e * e) * shape,
        energy > 0 ? extrapolated / energy : 1);
  }

  /** The fall of the semi-major axis in one revolution. */
  double fallKm(Orbit orbit) {
    return energyPerKm * orbit.semiMajorAxisKm() * orbit.semiMajorAxisKm();
  }
}
