package io.refractd.model;

import static io.refractd.model.IonosphereClimate.ACTIVE_FLUX;
import static io.refractd.model.IonosphereClimate.HOURS;
import static io.refractd.model.IonosphereClimate.MONTHS;
import static io.refractd.model.IonosphereClimate.QUIET_FLUX;
import static io.refractd.model.IonosphereClimate.STEP_DEG;

import io.refractd.testing.Orekit;
import java.util.StringJoiner;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.models.earth.ionosphere.nequick.NeQuickItu;
import org.orekit.time.AbsoluteDate;

/** Prints {@code built-in.ionosphere}, the table of {@link IonosphereClimate}. */
public final class IonosphereClimateFit extends NeQuickItu {
  private static final int MERIDIANS = 8;

  /** Maps of the ionosphere count the electrons below the GPS satellites. */
  private static final double TOP_M = 20_200e3;

  IonosphereClimateFit(double flux) {
    super(flux, Orekit.utc());
  }

  public static void main(String[] args) {
    System.out.println("NeQuick 2 (ITU-R P.531; ICTP and the University of Graz), as Orekit");
    System.out.println("computes it. Made by IonosphereClimateFit, and read by IonosphereClimate.");
    System.out.println();
    IonosphereClimateFit quiet = new IonosphereClimateFit(QUIET_FLUX);
    IonosphereClimateFit active = new IonosphereClimateFit(ACTIVE_FLUX);
    for (int latitudeDeg = -90; latitudeDeg <= 90; latitudeDeg += STEP_DEG) {
      StringJoiner line = new StringJoiner(" ");
      for (int longitudeDeg = 0; longitudeDeg <= 360; longitudeDeg += STEP_DEG) {
        line.add(tenths(quiet.dipDeg(latitudeDeg, longitudeDeg)));
      }
      System.out.println(line);
    }
    for (int month = 1; month <= MONTHS; month++) {
      for (int dipDeg = -90; dipDeg <= 90; dipDeg += STEP_DEG) {
        StringJoiner line = new StringJoiner(" ");
        for (int hour = 0; hour < 24; hour += 24 / HOURS) {
          line.add(tenths(quiet.meanTecu(month, dipDeg, hour)));
          line.add(tenths(active.meanTecu(month, dipDeg, hour)));
        }
        System.out.println(line);
      }
    }
  }

  /** NeQuick's own content, in the middle of a month and at a local time. */
  double tecu(int month, double localHour, double latitudeDeg, double longitudeDeg) {
    AbsoluteDate date =
        new AbsoluteDate(2024, month, 15, Orekit.utc())
            .shiftedBy(3600 * localHour - 240 * longitudeDeg);
    double latitudeRad = Math.toRadians(latitudeDeg);
    double longitudeRad = Math.toRadians(longitudeDeg);
    return stec(
        date,
        new GeodeticPoint(latitudeRad, longitudeRad, 0),
        new GeodeticPoint(latitudeRad, longitudeRad, TOP_M));
  }

  private double meanTecu(int month, double dipDeg, double localHour) {
    double sum = 0;
    for (int i = 0; i < MERIDIANS; i++) {
      double longitudeDeg = 360 * (i + 0.5) / MERIDIANS - 180;
      sum += tecu(month, localHour, latitudeDeg(dipDeg, longitudeDeg), longitudeDeg);
    }
    return sum / MERIDIANS;
  }

  /** Where a meridian has this modified dip. */
  private double latitudeDeg(double dipDeg, double longitudeDeg) {
    double latitudeDeg = 0;
    for (double stepDeg = 45; stepDeg > 0.02; stepDeg /= 2) {
      latitudeDeg += dipDeg(latitudeDeg, longitudeDeg) < dipDeg ? stepDeg : -stepDeg;
    }
    return latitudeDeg;
  }

  private double dipDeg(double latitudeDeg, double longitudeDeg) {
    return computeMODIP(
        Math.toRadians(latitudeDeg), Math.toRadians(Math.IEEEremainder(longitudeDeg, 360)));
  }

  private static String tenths(double value) {
    return Long.toString(Math.round(10 * value));
  }
}
