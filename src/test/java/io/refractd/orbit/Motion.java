package io.refractd.orbit;

import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/** Newton's equations with drag, in polar form, integrated directly. It uses no orbit theory. */
final class Motion implements OrdinaryDifferentialEquation {
  static final double MU = 3.986094e5;
  static final double EARTH_KM = 6371.2;

  private final Decay decay;
  private double angle;

  /** Radius, radial speed, transverse speed and time, in km and s. */
  private double[] state;

  /** Starts at perigee. */
  Motion(Decay decay, Orbit start) {
    this.decay = decay;
    double perigeeKm = start.semiMajorAxisKm() * (1 - start.eccentricity());
    state = new double[] {perigeeKm, 0, Math.sqrt(MU * (1 + start.eccentricity()) / perigeeKm), 0};
  }

  Motion turn(double revolutions) {
    double end = angle + 2 * Math.PI * revolutions;
    state =
        new DormandPrince853Integrator(1e-12, 0.1, 1e-12, 1e-12)
            .integrate(this, new ODEState(angle, state), end)
            .getPrimaryState();
    angle = end;
    return this;
  }

  double heightKm() {
    return state[0] - EARTH_KM;
  }

  double seconds() {
    return state[3];
  }

  double semiMajorAxisKm() {
    return 1 / (2 / state[0] - (state[1] * state[1] + state[2] * state[2]) / MU);
  }

  double eccentricity() {
    double momentum = state[0] * state[2];
    return Math.hypot(momentum * state[2] / MU - 1, momentum * state[1] / MU);
  }

  @Override
  public int getDimension() {
    return 4;
  }

  @Override
  public double[] computeDerivatives(double unusedAngle, double[] y) {
    double r = y[0];
    double perKm = 1000 * decay.ballisticM2PerKg() * decay.density().kgPerM3(r - EARTH_KM);
    double braking = perKm * Math.hypot(y[1], y[2]) / 2;
    double secondsPerRadian = r / y[2];
    return new double[] {
      secondsPerRadian * y[1],
      secondsPerRadian * (y[2] * y[2] / r - MU / (r * r) - braking * y[1]),
      secondsPerRadian * (-y[1] * y[2] / r - braking * y[2]),
      secondsPerRadian
    };
  }
}
