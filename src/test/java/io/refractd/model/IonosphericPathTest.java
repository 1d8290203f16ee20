package io.refractd.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.testing.Orekit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.models.earth.ionosphere.nequick.NeQuickItu;
import org.orekit.time.AbsoluteDate;

class IonosphericPathTest {
  private static final double EARTH_M = 6_371_000;

  private final IonosphericPath path = new IonosphericPath();

  @Test
  void theTableOfTheLayerFollowsItsFormula() {
    for (double km = 80.001; km < 1e6; km *= 1.003) {
      double chapman = Math.exp(-Math.exp((330 - km) / 110));
      double plasmasphere = km < 330 ? 0 : 1 - Math.exp((330 - km) / 1200);
      assertThat(ElectronLayer.shareBelow(1000 * km))
          .isCloseTo(0.8 * chapman + 0.2 * plasmasphere, within(1e-9));
    }
  }

  @Test
  void aTecuIs12Point85MillimetresAtCBand() {
    path.setOverhead(5600, 1, 90);
    assertThat(path.delayM(1e9, 90)).isCloseTo(0.01285, within(1e-5));
  }

  @Test
  void aTargetBelow80KilometresGetsNothing() {
    path.setOverhead(2200, 100, 10);
    assertThat(path.delayM(300_000, 10)).isZero();
    assertThat(path.sigmaM(300_000, 10)).isZero();
  }

  /** NeQuick over 96 places, hours, seasons and levels of the Sun's activity. */
  @ParameterizedTest
  @ValueSource(doubles = {200e3, 500e3, 1000e3})
  void theShareBelowATargetIsWithinTheSpreadOfNeQuicks(double heightM) {
    List<Double> shares = new ArrayList<>();
    for (double flux : new double[] {75, 180}) {
      NeQuickItu model = new NeQuickItu(flux, Orekit.utc());
      for (int i = 0; i < 48; i++) {
        AbsoluteDate date =
            new AbsoluteDate(2024, 3 + 3 * (i / 16), 15, 6 * (i / 4 % 4), 0, 0, Orekit.utc());
        double latitudeRad = Math.toRadians(-30 + 32 * (i % 4));
        GeodeticPoint site = new GeodeticPoint(latitudeRad, 0.3, 0);
        shares.add(
            model.stec(date, site, new GeodeticPoint(latitudeRad, 0.3, heightM))
                / model.stec(date, site, new GeodeticPoint(latitudeRad, 0.3, 20_000e3)));
      }
    }
    path.restore(1, 0, 450_000);
    double ours = path.delayM(heightM, 90);
    double mean = shares.stream().mapToDouble(share -> share).average().orElseThrow();
    long covered =
        shares.stream().filter(one -> Math.abs(one - ours) < 2 * path.sigmaM(heightM, 90)).count();
    System.out.printf(
        Locale.ROOT,
        "below %.0f km: ours %.3f, NeQuick %.3f (%.3f to %.3f), %d of 96 within two sigma%n",
        heightM / 1000,
        ours,
        mean,
        shares.stream().min(Double::compare).orElseThrow(),
        shares.stream().max(Double::compare).orElseThrow(),
        covered);
    assertThat(ours).isCloseTo(mean, within(0.04));
    assertThat(covered).isGreaterThanOrEqualTo(86);
  }

  /** The truth is a ray that obeys Snell's law through a slab of electrons 20 km thick. */
  @ParameterizedTest
  @CsvSource({"5, 2e7", "20, 2e7", "60, 2e7", "5, 1.5e6", "30, 1.5e6"})
  void theBendingIsThatOfARayThroughTheShell(double elevationDeg, double heightM) {
    double targetM = EARTH_M + heightM;
    double impactM = EARTH_M * Math.cos(Math.toRadians(elevationDeg));
    double index = 1 - ElectronLayer.shareBelow(heightM) / 20_000;
    double arcRad =
        arcRad(impactM, EARTH_M, EARTH_M + 440_000)
            + arcRad(impactM / index, EARTH_M + 440_000, EARTH_M + 460_000)
            + arcRad(impactM, EARTH_M + 460_000, targetM);
    double upM = targetM * Math.cos(arcRad) - EARTH_M;
    double trueDeg = Math.toDegrees(Math.atan2(upM, targetM * Math.sin(arcRad)));
    double rangeM = Math.hypot(upM, targetM * Math.sin(arcRad));
    path.restore(1, 0, 450_000);
    assertThat(path.delayM(rangeM, trueDeg) * path.bendingDegPerM(rangeM, trueDeg))
        .isCloseTo(elevationDeg - trueDeg, withinPercentage(1));
  }

  private static double arcRad(double impactM, double fromM, double toM) {
    return Math.acos(impactM / toM) - Math.acos(impactM / fromM);
  }
}
