package io.refractd.orbit;

/** How one revolution's drag changes an orbit. The two agree to first order. */
public enum Theory {
  /** Cowley's theory, from the energy and angular momentum lost: his equations 21, 24 and 25. */
  ENERGY,
  /** Sterne's theory of the changes in semi-major axis and eccentricity. */
  PERTURBATION;

  /**
   * The energy theory finds e² as a small difference. Below this eccentricity its second-order
   * terms would give a false one, so e takes the first-order change instead.
   */
  private static final double NEARLY_CIRCULAR = 0.01;

  Orbit after(Orbit orbit, Drag drag, double revolutions) {
    double a = orbit.semiMajorAxisKm();
    double e = orbit.eccentricity();
    double firstOrderE = Math.max(0, e + revolutions * drag.eccentricityChange());
    if (this == PERTURBATION) {
      return new Orbit(a - revolutions * drag.fallKm(orbit), firstOrderE);
    }
    double nextA = a / (1 + a * revolutions * drag.energyPerKm());
    if (e < NEARLY_CIRCULAR) {
      return new Orbit(nextA, firstOrderE);
    }
    double p = a * (1 - e * e);
    double rootRatio = 1 - revolutions * p * drag.momentumPerKm() / 2;
    return new Orbit(nextA, Math.sqrt(1 - p * rootRatio * rootRatio / nextA));
  }
}
