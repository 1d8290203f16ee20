package io.refractd.tool.correct;

import static io.refractd.tool.correct.RangeRatesTest.AIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.file.tdm.TdmTest;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import io.refractd.testing.Utdf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which way a signal went and what kind it was, in files. */
class PathAndMountTest {
  private static final String CORRECT = "correct -" + Run.NO_ELECTRONS + AIR;

  private static byte[] fault(String name) throws IOException {
    return Files.readAllBytes(Path.of("src/test/resources/faults", name));
  }

  @Test
  void anElevationBeyondTheZenithIsCorrectedAsItsMirrorAndGivenAsItCame() {
    List<Table.Row> rows =
        Run.of(
                """
                range_m,azimuth_deg,elevation_deg,range_rate_mps,elevation_rate_dps
                1e6,200,30,-5000,0.3
                1e6,20,150,-5000,-0.3
                """,
                CORRECT)
            .rows();
    for (String same :
        List.of("true_range_m", "true_range_rate_mps", "elevation_sigma_deg", "flags")) {
      assertThat(rows.get(1).text(same)).isEqualTo(rows.get(0).text(same));
    }
    assertThat(rows.get(1).get("true_elevation_deg"))
        .isBetween(150.03, 150.04)
        .isCloseTo(180 - rows.get(0).get("true_elevation_deg"), within(2e-9));
  }

  @Test
  void aTrackGoesOnWhenItsMountIsPlunged() {
    StringBuilder upright = new StringBuilder("time,range_m,elevation_deg,range_rate_mps\n");
    StringBuilder plunged = new StringBuilder(upright);
    for (int i = 0; i < 10; i++) {
      String start = Instant.ofEpochSecond(1_700_000_000 + i) + "," + (2e6 - 6000 * i) + ",";
      double deg = 5.1 + i / 16.0;
      upright.append(start + deg + ",-6000\n");
      plunged.append(start + (i < 5 ? deg : 180 - deg) + ",-6000\n");
    }
    assertThat(Run.of(plunged.toString(), CORRECT).column("true_range_rate_mps").subList(3, 10))
        .doesNotContain("")
        .isEqualTo(
            Run.of(upright.toString(), CORRECT).column("true_range_rate_mps").subList(3, 10));
  }

  @Test
  void anUnsignedAngleWordIsJustBelowTheHorizon() {
    List<Table.Row> rows =
        Run.of(
                "range_m,elevation_deg\n2e6,-0.22\n2e6,359.78\n2e6,360.5\n",
                "correct - --latitude-deg 35 --height-m 2000 --standard-weather --model"
                    + " berman-rockwell")
            .rows();
    for (String same : List.of("true_elevation_deg", "elevation_correction_deg", "flags")) {
      assertThat(rows.get(1).text(same)).isNotEmpty().isEqualTo(rows.get(0).text(same));
    }
    assertThat(rows.get(2).text("flags")).isEqualTo("rejected");
  }

  @Test
  void pointAndTraceTakeSuchElevationsToo() {
    List<Table.Row> rows =
        Run.of(
                "true_range_m,true_elevation_deg\n1e6,30\n1e6,150\n2e6,-0.22\n2e6,359.78\n",
                "point -" + AIR)
            .rows();
    assertThat(rows.get(1).get("elevation_deg"))
        .isCloseTo(180 - rows.get(0).get("elevation_deg"), within(2e-9));
    assertThat(rows.get(3).get("elevation_deg"))
        .isCloseTo(rows.get(2).get("elevation_deg"), within(2e-9));
    String trace = "trace --atmosphere link-sekera-winter --from-height-m 10000 --elevation-deg ";
    assertThat(Run.of("", trace + "359.75")).isEqualTo(Run.of("", trace + "-0.25"));
    assertThat(Run.of("", trace + "150")).isEqualTo(Run.of("", trace + "30"));
  }

  @Test
  void aVisibleBandAsksForItsWavelength() throws IOException {
    Run run = Run.of(fault("visible-band.utd"), CORRECT);
    assertThat(run.status()).isOne();
    assertThat(run.column("flags")).containsExactly("uncorrected");
    assertThat(run.err()).contains("--wavelength-nm");
    Run green = Run.of(fault("visible-band.utd"), CORRECT + "--wavelength-nm 532");
    assertThat(green.only("range_correction_m")).isCloseTo(7.12, within(0.005));
    assertThat(green.only("elevation_correction_deg")).isCloseTo(0.0410, within(0.00005));
    assertThat(green.err()).isEmpty();
  }

  @Test
  void aTdmOfLightAsksToo() {
    String file = TdmTest.KVN.replace("RANGE_UNITS", "TRANSMIT_BAND = GREEN\nRANGE_UNITS");
    Run run = Run.of(file, CORRECT + "--tdm-range one-way");
    assertThat(run.column("flags")).containsExactly("uncorrected");
    assertThat(run.err()).contains("--wavelength-nm");
    assertThat(Run.of(file, CORRECT + "--tdm-range one-way --wavelength-nm 532").status()).isZero();
  }

  @Test
  void aRadioBandCorrectedAsLightIsSaid() {
    assertThat(Run.of(Utdf.example().array(), CORRECT + "--wavelength-nm 532").err())
        .contains("band is a radio one");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x10, 0x40})
  void twoPadsAreTwoStationsWhateverTheTracker(int tracker) throws IOException {
    byte[] file = fault("three-way.utd");
    file[49] = 0;
    file[52] = (byte) tracker;
    Run run = Run.of(file, CORRECT);
    assertThat(run.column("flags")).containsExactly("uncorrected");
    assertThat(run.err()).contains("second station");
    file[45] = 0;
    assertThat(Run.of(file, CORRECT).column("flags"))
        .as("no transmitter is named")
        .containsExactly("");
  }
}
