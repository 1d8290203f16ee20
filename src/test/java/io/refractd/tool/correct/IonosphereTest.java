package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IonosphereTest {
  private static final String AIR =
      " - --latitude-deg 35 --height-m 0 --pressure-hpa 1013 --temperature-c 25 --humidity-pct 80";
  private static final String C_BAND = AIR + " --frequency-mhz 5600";
  private static final String FAR = "range_m,elevation_deg\n4e7,30\n";

  private static String maps() {
    return " --ionosphere " + Needs.shared("data/ionosphere/jplg3190.15i.gz");
  }

  private static String activeSun() {
    return " --ionosphere "
        + Needs.shared("data/ionosphere/IGS0OPSFIN_20243490000_01D_02H_GIM.INX.gz");
  }

  @Test
  void delaysThroughRealMapsAreRtklibs() throws IOException {
    String rows =
        Files.readString(Needs.shared("reference/rtklib-ionosphere.csv"))
            .replace(",elevation_deg", ",true_elevation_deg");
    Run run =
        Run.of(
            rows.lines()
                .map(line -> line + (line.startsWith("file") ? ",true_range_m" : ",1e11"))
                .collect(Collectors.joining("\n")),
            "point - --height-m 0 --standard-weather --frequency-mhz 1575.42" + maps());
    double[] shares =
        run.rows().stream()
            .filter(row -> row.get("true_elevation_deg") >= 10)
            .mapToDouble(row -> row.get("ionosphere_m") / row.get("l1_delay_m") - 1)
            .toArray();
    double rms = Math.sqrt(Arrays.stream(shares).map(x -> x * x).average().orElseThrow());
    System.out.println(shares.length + " rays, RMS share " + rms);
    assertThat(shares).hasSizeGreaterThan(150);
    assertThat(rms).isLessThan(0.001);
  }

  @Test
  void withNoFrequencyAHighTargetIsFlaggedAndItsSigmaHoldsTheDelayAtCBand() {
    String rows = "time,range_m,elevation_deg\n2024-12-14T13:00,4e7,30\n2024-12-14T13:00,1e5,30\n";
    String place = AIR + " --longitude-deg 10";
    Run run = Run.of(rows, "correct" + place);
    Table.Row high = run.rows().get(0);
    assertThat(run.column("flags")).containsExactly("no-ionosphere", "");
    assertThat(run.err()).contains("no frequency_mhz");
    assertThat(high.get("ionosphere_m")).isZero();
    double realM =
        Run.of(rows, "correct --frequency-mhz 5600" + place + activeSun())
            .rows()
            .get(0)
            .get("ionosphere_m");
    assertThat(high.get("range_sigma_m")).isBetween(realM / 2, 2 * realM);
    assertThat(Run.of("true_range_m,true_elevation_deg\n4e7,30\n", "point" + AIR).column("flags"))
        .containsExactly("no-ionosphere");
  }

  @Test
  void aSampleWithNoRangeToCorrectHasNoDelayLeftInIt() {
    Run run =
        Run.of(
            "range_m,elevation_deg,state\n,30,0\n4e7,30,1\n",
            "correct --angles-alone far-target" + AIR);
    assertThat(run.column("flags")).containsExactly("far-target", "already-corrected");
  }

  @Test
  void withNoSourceTheClimateServesWithinItsSigmaAndNothingIsFlagged() {
    StringBuilder rows = new StringBuilder("time,range_m,elevation_deg,azimuth_deg\n");
    for (int hour = 0; hour < 24; hour++) {
      rows.append(
          "2024-12-14T"
              + (hour < 10 ? "0" : "")
              + hour
              + ":00,4e7,"
              + (5 + 3 * hour)
              + ","
              + 75 * (hour % 5)
              + "\n");
    }
    String options = "correct" + AIR + " --longitude-deg 10 --frequency-mhz 2200";
    Run usual = Run.of(rows.toString(), options);
    List<Table.Row> real = Run.of(rows.toString(), options + activeSun()).rows();
    assertThat(usual.column("flags")).hasSize(24).containsOnly("");
    assertThat(usual.err()).isEmpty();
    for (int i = 0; i < 24; i++) {
      Table.Row row = usual.rows().get(i);
      assertThat(row.get("ionosphere_m"))
          .isPositive()
          .isCloseTo(real.get(i).get("ionosphere_m"), within(2 * row.get("range_sigma_m")));
    }
  }

  @Test
  void theWholeCorrectionHoldsTheIonospheresShareAndALaserHasNone() {
    String zenith = "range_m,elevation_deg,vertical_tec_tecu\n4e7,90,100\n";
    Run run = Run.of(zenith, "correct" + C_BAND);
    assertThat(run.only("ionosphere_m")).isCloseTo(1.285, within(0.001));
    assertThat(run.only("range_correction_m") - run.only("ionosphere_m"))
        .isCloseTo(Run.of(zenith, "correct" + AIR).only("range_correction_m"), within(2e-6));
    assertThat(Run.of(zenith, "correct" + C_BAND + " --wavelength-nm 532").column("ionosphere_m"))
        .containsExactly("");
  }

  @Test
  void withNoPlaceOrTimeAHighTargetIsFlaggedAndItsSigmaHoldsTheLikelyDelay() {
    Run run = Run.of(FAR + "100000,30\n", "correct" + C_BAND);
    assertThat(run.column("flags")).containsExactly("no-ionosphere", "");
    assertThat(run.rows().get(0).get("ionosphere_m")).isZero();
    assertThat(run.rows().get(0).get("range_sigma_m")).isBetween(0.4, 1.0);
    assertThat(run.err()).contains("longitude_deg");
    Run undated = Run.of(FAR, "correct" + C_BAND + " --longitude-deg 10");
    assertThat(undated.column("flags")).containsExactly("no-ionosphere");
    assertThat(undated.err()).contains("no time");
  }

  @Test
  void whereTheMapsEndTheBroadcastModelServesAndThatIsSaid() {
    String rows = "time,range_m,elevation_deg\n2015-11-15T12:00,4e7,30\n2017-01-01T12:00,4e7,30\n";
    String withMaps = "correct" + C_BAND + " --longitude-deg 10" + maps();
    assertThat(Run.of(rows, withMaps).err()).contains("get its climate");
    Run both =
        Run.of(rows, withMaps + " --ionosphere " + Needs.shared("data/ionosphere/CGIM0010.17N"));
    assertThat(both.column("flags")).containsOnly("");
    assertThat(both.rows().get(0)).isEqualTo(Run.of(rows, withMaps).rows().get(0));
    assertThat(both.err()).contains("broadcast");
  }

  @Test
  void mapsWithNoLongitudeAreNotUsedInSilence() {
    Run run =
        Run.of(
            "time,range_m,elevation_deg\n2015-11-15T12:00,4e7,30\n", "correct" + C_BAND + maps());
    assertThat(run.column("flags")).containsExactly("no-ionosphere");
    assertThat(run.err()).contains("longitude");
  }

  @Test
  void aDopplerRateIsCorrectedWithTheOppositeSignToTheRange() {
    String rows =
        "range_m,elevation_deg,range_rate_mps,elevation_rate_dps\n"
            + "2005000,9.9,-5000,0.1\n2000000,10,-5000,0.1\n1995000,10.1,-5000,0.1\n";
    List<Table.Row> with =
        Run.of(rows, "correct" + AIR + " --frequency-ghz 2.2 --vertical-tec-tecu 80").rows();
    double rangeSlopeMps = (with.get(2).get("ionosphere_m") - with.get(0).get("ionosphere_m")) / 2;
    double withoutMps = Run.of(rows, "correct" + AIR).rows().get(1).get("true_range_rate_mps");
    assertThat(Math.abs(rangeSlopeMps)).isGreaterThan(0.01);
    assertThat(with.get(1).get("true_range_rate_mps") - withoutMps)
        .isCloseTo(rangeSlopeMps, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 40, 140})
  void correctUndoesPoint(double trueDeg) {
    String options = AIR + " --frequency-mhz 2200 --longitude-deg 10" + maps();
    String when = "2015-11-15T12:30,200,";
    Run aim =
        Run.of(
            "time,azimuth_deg,true_range_m,true_elevation_deg\n" + when + "3e6," + trueDeg,
            "point" + options);
    Run back =
        Run.of(
            "time,azimuth_deg,range_m,elevation_deg\n"
                + (when + aim.only("range_m") + "," + aim.only("elevation_deg")),
            "correct" + options);
    // The maps are read along the apparent line one way, and along the true one the other.
    assertThat(back.only("true_range_m")).isCloseTo(3e6, within(0.003 * aim.only("ionosphere_m")));
    assertThat(back.only("true_elevation_deg")).isCloseTo(trueDeg, within(2e-6));
    assertThat(aim.only("ionosphere_m")).isGreaterThan(1);
  }

  @Test
  void aFrequencyInTheWrongUnitIsRefused() {
    Run run = Run.of("range_m,elevation_deg,frequency_mhz\n4e7,30,5.6\n", "correct" + AIR);
    assertThat(run.column("flags")).containsExactly("rejected");
  }
}
