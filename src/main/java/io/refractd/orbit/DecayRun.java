package io.refractd.orbit;

import io.refractd.orbit.Forecast.Ending;
import io.refractd.orbit.Forecast.Revolution;
import io.refractd.support.text.Decimals;
import java.util.ArrayList;
import java.util.List;

/**
 * One run of a {@link Decay}. Each step holds the orbit fixed while drag acts, so it must change
 * the orbit only a little. A step is normally one revolution, as in Cowley's thesis. It is shorter
 * where drag is strong, and may span many revolutions late in a long forecast.
 */
final class DecayRun {
  private static final double REENTRY_HEIGHT_KM = 100;
  private static final double HORIZON_DAYS = 365.25e6;

  /** The most that one step may lower perigee: about a thousandth of the air's scale height. */
  private static final double PERIGEE_STEP_KM = 0.05;

  /** How far second-order terms may move perigee, over all the fall that is left. */
  private static final double PERIGEE_DRIFT_KM = 0.1;

  /** A satellite that would fall to 100 km within this many revolutions counts as re-entered. */
  private static final double LAST_REVOLUTIONS = 5;

  private static final double MOST_EXTRAPOLATED_SHARE = 0.05;

  private final Decay decay;
  private final Orbit start;
  private final double lowestKm;
  private final List<Revolution> listed = new ArrayList<>();
  private Orbit orbit;
  private Drag drag;
  private double revolutions;
  private double seconds;
  private double earlyS;
  private double extrapolatedKm;
  private boolean outsideModel;

  DecayRun(Decay decay, Orbit start) {
    this.decay = decay;
    this.start = start;
    lowestKm = Math.max(REENTRY_HEIGHT_KM, decay.density().floorKm());
    if (start.perigeeHeightKm() <= lowestKm) {
      throw new IllegalArgumentException(
          "perigee is "
              + Decimals.fixed(start.perigeeHeightKm(), 1)
              + " km up, and "
              + (lowestKm > REENTRY_HEIGHT_KM
                  ? "the density's parabola has no value below "
                      + Decimals.fixed(lowestKm, 1)
                      + " km; interpolate, or use another density"
                  : "at 100 km a satellite is already re-entering"));
    }
    orbit = start;
    drag = Drag.on(start, decay.density(), decay.ballisticM2PerKg());
    outsideModel = isOutsideModel();
  }

  Forecast run(long mostRevolutions, double mostDays) {
    list();
    double endS = Math.min(mostDays, HORIZON_DAYS) * Decay.S_PER_DAY;
    while (revolutions < (double) mostRevolutions && seconds < endS) {
      double stride = 1;
      if (revolutions >= Forecast.LISTED_IN_FULL) {
        double left =
            Math.min((double) mostRevolutions - revolutions, (endS - seconds) / orbit.periodS());
        stride =
            Math.max(1, Math.floor(Math.min(left, Math.min(longestStep(), revolutions / 100))));
      }
      if (!advanceTo(revolutions + stride)) {
        double aloftKm = orbit.semiMajorAxisKm() - Orbit.EARTH_RADIUS_KM - REENTRY_HEIGHT_KM;
        list();
        return forecast(
            aloftKm <= LAST_REVOLUTIONS * drag.fallKm(orbit) ? Ending.RE_ENTRY : Ending.TOO_LOW);
      }
      if (revolutions >= (double) mostRevolutions || seconds >= endS || isWorthListing()) {
        list();
      }
    }
    return forecast(seconds >= endS && mostDays > HORIZON_DAYS ? Ending.STILL_UP : Ending.COMPLETE);
  }

  /** Advances to a count of revolutions. Returns false if perigee sinks too low on the way. */
  private boolean advanceTo(double target) {
    // Counting down what is left keeps a small step from being lost in a huge count.
    for (double left = target - revolutions; left > 0; ) {
      double step = Math.min(left, longestStep());
      Orbit next = decay.theory().after(orbit, drag, step);
      double periodS = (orbit.periodS() + next.periodS()) / 2;
      seconds += step * periodS;
      earlyS += step * (start.periodS() - periodS);
      extrapolatedKm +=
          drag.extrapolatedShare() * (orbit.semiMajorAxisKm() - next.semiMajorAxisKm());
      left -= step;
      orbit = next;
      if (orbit.perigeeHeightKm() <= lowestKm) {
        revolutions = target - Math.floor(left);
        return false;
      }
      drag = Drag.on(orbit, decay.density(), decay.ballisticM2PerKg());
      outsideModel |= isOutsideModel();
    }
    revolutions = target;
    return true;
  }

  /** The longest step that changes the orbit little enough, in revolutions. */
  private double longestStep() {
    double e = orbit.eccentricity();
    double roundingKm = Math.abs(orbit.semiMajorAxisKm() * drag.eccentricityChange());
    double sinkingKm = Math.abs(drag.fallKm(orbit) * (1 - e) - roundingKm);
    return Math.min(PERIGEE_STEP_KM / sinkingKm, PERIGEE_DRIFT_KM / (e * roundingKm));
  }

  private boolean isOutsideModel() {
    return drag.extrapolatedShare() > MOST_EXTRAPOLATED_SHARE
        || !decay.density().table().covers(orbit.perigeeHeightKm())
        || orbit.eccentricity() > Decay.MOST_ECCENTRICITY;
  }

  private boolean isWorthListing() {
    Revolution last = listed.get(listed.size() - 1);
    return revolutions <= Forecast.LISTED_IN_FULL
        || revolutions >= 1.005 * (double) last.number()
        || orbit.semiMajorAxisKm() <= 0.9999 * last.orbit().semiMajorAxisKm();
  }

  private void list() {
    listed.add(
        new Revolution((long) revolutions, seconds / Decay.S_PER_DAY, orbit, earlyS, outsideModel));
  }

  private Forecast forecast(Ending ending) {
    double fallKm = start.semiMajorAxisKm() - orbit.semiMajorAxisKm();
    return new Forecast(
        listed, ending, fallKm > 0 ? extrapolatedKm / fallKm : drag.extrapolatedShare());
  }
}
