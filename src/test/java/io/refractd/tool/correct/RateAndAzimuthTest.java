package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.testing.Flight;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The true azimuth, the sigmas of azimuth and range rate, and the rate that `point` expects. */
class RateAndAzimuthTest {
  private static final String SIGMA = "range_rate_sigma_mps";
  private static final String AIR = RangeRatesTest.AIR;
  private static final String RISING =
      "range_m,elevation_deg,range_rate_mps,elevation_rate_dps\n2e6,10,-6000,0.05\n";

  @Test
  void theAzimuthIsKeptAndItsSigmaGrowsTowardTheHorizonAndTheZenith() {
    List<Table.Row> rows =
        Run.of(
                "range_m,azimuth_deg,elevation_deg,state\n"
                    + "1e6,10,5,0\n"
                    + "1e6,10,45,0\n"
                    + "1e6,10,89.9,0\n"
                    + "1e6,10,90,0\n"
                    + "1e6,10,135,0\n"
                    + "1e6,10,45,2\n"
                    + "1e6,,45,0\n"
                    + "1e6,10,-20,0\n",
                "correct -" + AIR + "--wavelength-nm 532")
            .rows();
    double[] sigmas = rows.stream().mapToDouble(row -> row.get("azimuth_sigma_deg")).toArray();
    assertThat(rows.subList(0, 6)).allMatch(row -> row.get("true_azimuth_deg") == 10);
    assertThat(rows.subList(6, 8)).allMatch(row -> row.text("true_azimuth_deg").isEmpty());
    // Flat layers, tilted by 0.11 mrad, turn the azimuth by N × tilt / (sin cos).
    assertThat(sigmas[1]).isCloseTo(Math.toDegrees(3e-4 * 1.1e-4 / 0.5), withinPercentage(2));
    assertThat(sigmas[0]).isGreaterThan(4 * sigmas[1]);
    assertThat(sigmas[2]).isGreaterThan(200 * sigmas[1]);
    assertThat(sigmas[3]).isBetween(45.0, 104.0);
    assertThat(sigmas[4]).isEqualTo(sigmas[1]);
    assertThat(Arrays.stream(sigmas, 5, 8)).allMatch(sigma -> sigma.isNaN());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--model single-layer", "--model marini-murray --wavelength-nm 532"})
  void aRatesSigmaIsAtLeastTheChangeOfTheRanges(String model) {
    List<Table.Row> rows =
        Run.of(
                RISING
                    + "1988000,10.1,-6000,0.05\n1994000,10.05,-6000,0.05\n1994000,10.05,-6000,\n",
                "correct -" + AIR + Run.NO_ELECTRONS + model)
            .rows();
    double changeMps = (rows.get(0).get("range_sigma_m") - rows.get(1).get("range_sigma_m")) / 2;
    assertThat(rows.get(2).get(SIGMA)).isBetween(changeMps, 2 * changeMps);
    assertThat(rows.get(3).text(SIGMA)).isEmpty();
  }

  @Test
  void noiseOnATdmsAnglesWidensItByAboutWhatItCosts() {
    List<Table.Row> clean = tdm(0, new Random(0));
    Random random = new Random(1);
    double errors = 0;
    double added = 0;
    for (int pass = 0; pass < 10; pass++) {
      List<Table.Row> noisy = tdm(Math.toDegrees(1e-4), random);
      for (int i = 0; i < clean.size(); i++) {
        double errorMps =
            noisy.get(i).get("true_range_rate_mps") - clean.get(i).get("true_range_rate_mps");
        if (!Double.isNaN(errorMps)) {
          errors += errorMps * errorMps;
          added += Math.pow(noisy.get(i).get(SIGMA), 2) - Math.pow(clean.get(i).get(SIGMA), 2);
        }
      }
    }
    assertThat(Math.sqrt(added / errors)).isBetween(0.7, 2.0);
  }

  private static List<Table.Row> tdm(double noiseDeg, Random random) {
    StringBuilder file =
        new StringBuilder(
            """
            CCSDS_TDM_VERS = 2.0
            CREATION_DATE = 2024-060T00:00:00
            ORIGINATOR = TEST
            META_START
            TIME_SYSTEM = UTC
            PARTICIPANT_1 = RADAR
            PARTICIPANT_2 = TARGET
            MODE = SEQUENTIAL
            PATH = 2,1
            RANGE_UNITS = km
            ANGLE_TYPE = AZEL
            META_STOP
            DATA_START
            """);
    Flight flight = Flight.orbit(500e3, 5);
    for (int s = 0; s < 500; s++) {
      String at = " = " + Instant.ofEpochSecond(1_700_000_000 + s) + " ";
      file.append(
          "ANGLE_1"
              + at
              + "90\nANGLE_2"
              + at
              + (flight.elevationDeg(s) + noiseDeg * random.nextGaussian()));
      file.append("\nRANGE" + at + flight.rangeM(s) / 1e3);
      file.append("\nDOPPLER_INSTANTANEOUS" + at + flight.rangeRateMps(s) / 1e3 + "\n");
    }
    return Run.of(file + "DATA_STOP\n", "correct -" + AIR + Run.NO_ELECTRONS).rows();
  }

  @Test
  void onThePadTheSigmasHoldAHygrometersError() {
    String pad = "range_m,elevation_deg,range_rate_mps,elevation_rate_dps\n1000,1,100,0\n";
    Run read = Run.of(pad, "correct -" + AIR);
    Run moister = Run.of(pad, "correct -" + AIR.replace("pct 80", "pct 83"));
    Map.of("true_range_m", "range_sigma_m", "true_range_rate_mps", SIGMA)
        .forEach(
            (value, sigma) ->
                assertThat(read.only(sigma) / (read.only(value) - moister.only(value)))
                    .as(value)
                    .isBetween(1.0, 2.0));
  }

  @Test
  void anIonosphereThatIsLeftInWidensIt() {
    double without =
        Run.of(RISING, "correct -" + AIR + Run.NO_ELECTRONS).only("true_range_rate_mps");
    double with =
        Run.of(RISING, "correct -" + AIR + "--frequency-mhz 430 --vertical-tec-tecu 30")
            .only("true_range_rate_mps");
    assertThat(Run.of(RISING, "correct -" + AIR + "--frequency-mhz 430").only(SIGMA))
        .isBetween(Math.abs(with - without), 3 * Math.abs(with - without));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pointGivesBackTheRateThatWasCorrected(boolean hasOwnRate) {
    String options = " -" + AIR + "--frequency-mhz 2200 --vertical-tec-tecu 30";
    for (Flight flight : List.of(Flight.orbit(500e3, 5), Flight.launch(10_000))) {
      StringBuilder file =
          new StringBuilder("time,range_m,elevation_deg,range_rate_mps,elevation_rate_dps\n");
      for (int i = 0; i < 100; i++) {
        double t = 20 + i / 10.0;
        file.append(
            String.join(
                ",",
                Instant.ofEpochMilli(1_700_000_000_000L + 100 * i).toString(),
                "" + flight.rangeM(t),
                "" + flight.elevationDeg(t),
                "" + flight.rangeRateMps(t),
                hasOwnRate ? flight.elevationRateDps(t) + "\n" : "\n"));
      }
      Run corrected = Run.of(file.toString(), "correct" + options);
      List<Table.Row> in = corrected.rows();
      List<Table.Row> out = Run.of(corrected.out(), "point" + options).rows();
      for (int i = 20; i < 100; i++) {
        assertThat(out.get(i).get("range_rate_mps"))
            .isCloseTo(in.get(i).get("range_rate_mps"), within(1e-4));
        assertThat(out.get(i).get(SIGMA)).isCloseTo(in.get(i).get(SIGMA), withinPercentage(10));
      }
    }
  }
}
