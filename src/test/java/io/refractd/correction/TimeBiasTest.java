package io.refractd.correction;

import static io.refractd.testing.CrookedRadar.TERMS;
import static io.refractd.testing.CrookedRadar.config;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A satellite passes through north, and a radar whose clock is ahead follows it. */
class TimeBiasTest {
  private static final Instant START = Instant.parse("2024-03-01T12:00:00Z");
  private static final int ROWS = 600;
  private static final List<String> VALUES =
      List.of("range_m", "azimuth_deg", "elevation_deg", "range_rate_mps");

  @TempDir Path directory;

  private static Vector3D position(double timeS) {
    double turn = 0.00108 * timeS;
    return new Vector3D(
        7e5 * Math.cos(turn), 7e6 * Math.sin(turn), 6.965e6 * Math.cos(turn) - 6.371e6);
  }

  private static double[] truth(double timeS) {
    Vector3D at = position(timeS);
    return new double[] {
      at.getNorm(),
      (Math.toDegrees(at.getAlpha()) + 360) % 360,
      Math.toDegrees(at.getDelta()),
      (position(timeS + 0.01).getNorm() - position(timeS - 0.01).getNorm()) / 0.02
    };
  }

  private static double timeS(int row, double stepS) {
    return (row - ROWS / 2.0) * stepS;
  }

  private static String tag(int row, double stepS) {
    return START.plusMillis(Math.round(1000 * row * stepS)).toString();
  }

  /** Its rows come free of the air, so that only the clock is at fault. */
  private List<Table.Row> correct(
      double biasS, double stepS, boolean hasRate, double noise, int wildRow) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("time,state," + String.join(",", VALUES) + "\n");
    for (int i = 0; i < ROWS; i++) {
      double[] read = truth(timeS(i, stepS) - biasS);
      text.append(
          tag(i, stepS)
              + ",3,"
              + (read[0] + noise * 3 * random.nextGaussian() + (i == wildRow ? 2e4 : 0)));
      text.append("," + (read[1] + noise * 0.006 * random.nextGaussian()));
      text.append("," + (read[2] + noise * 0.006 * random.nextGaussian()));
      text.append("," + (hasRate ? read[3] : "") + "\n");
    }
    return Run.of(text.toString(), "correct -" + config(directory, "time_bias_s = " + biasS))
        .rows();
  }

  private static double error(List<Table.Row> rows, int row, double stepS, int value) {
    double error = rows.get(row).get("true_" + VALUES.get(value)) - truth(timeS(row, stepS))[value];
    return value == 1 ? Math.IEEEremainder(error, 360) : error;
  }

  @ParameterizedTest
  @CsvSource({
    "0.01,0.05,false",
    "0.01,0.05,true",
    "-0.05,1,false",
    "0.5,0.1,true",
    "0.5,0.1,false"
  })
  void theValuesAreThoseOfTheTagAndTheSigmasCoverTheStart(
      double biasS, double stepS, boolean hasRate) throws IOException {
    List<Table.Row> rows = correct(biasS, stepS, hasRate, 0, -1);
    assertThat(rows.get(0).text("flags")).contains("partial-calibration");
    List<String> sigmas =
        List.of(
            "range_sigma_m", "azimuth_sigma_deg", "elevation_sigma_deg", "range_rate_sigma_mps");
    // Under a five-hundredth of the most that the bias does is left.
    double[] limits = {15, 0.0013, 0.0005, 0.13};
    for (int i = 0; i < ROWS; i++) {
      for (int value = 0; value < (hasRate ? 4 : 3); value++) {
        double error = Math.abs(error(rows, i, stepS, value));
        assertThat(error)
            .as("%s of row %s", VALUES.get(value), i)
            .isLessThan(3 * rows.get(i).get(sigmas.get(value)) + 1e-6);
        if (i * stepS > 5) {
          assertThat(error)
              .as("%s of row %s", VALUES.get(value), i)
              .isLessThan(limits[value] * Math.abs(biasS));
          assertThat(rows.get(i).text("flags")).isEqualTo("already-corrected");
        }
      }
    }
  }

  @Test
  void theTrackAddsLittleNoiseAndAWildRangeSpoilsNoOther() throws IOException {
    List<Table.Row> rows = correct(0.05, 0.05, false, 1, 300);
    assertThat(rows.get(300).text("flags")).contains("partial-calibration");
    for (int value = 0; value < 3; value++) {
      double squares = 0;
      for (int i = 20; i < ROWS; i++) {
        squares += i == 300 ? 0 : Math.pow(error(rows, i, 0.05, value), 2);
      }
      assertThat(Math.sqrt(squares / (ROWS - 21))).isLessThan(1.1 * (value == 0 ? 3 : 0.006));
    }
  }

  @Test
  void measuredRatesNeedNoTrack() throws IOException {
    Run run =
        Run.of(
            "range_m,elevation_deg,range_rate_mps,elevation_rate_dps,state\n1e6,20,5000,0.2,3\n",
            "correct -" + config(directory, "time_bias_s = 0.01"));
    assertThat(run.only("true_range_m")).isEqualTo(1e6 + 50);
    assertThat(run.only("true_elevation_deg")).isEqualTo(20.002);
    assertThat(run.column("flags"))
        .as("the acceleration is unknown")
        .containsExactly("already-corrected|partial-calibration");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pointAndThenCorrectGiveTheTruthAgain(boolean hasClimb) throws IOException {
    StringBuilder text =
        new StringBuilder("time,true_range_m,azimuth_deg,true_elevation_deg,elevation_rate_dps\n");
    for (int i = 0; i < ROWS; i++) {
      double[] at = truth(timeS(i, 0.5));
      double climbDps = (truth(timeS(i, 0.5) + 0.01)[2] - at[2]) / 0.01;
      text.append(
          tag(i, 0.5)
              + ","
              + at[0]
              + ","
              + at[1]
              + ","
              + at[2]
              + ","
              + (hasClimb ? climbDps : "")
              + "\n");
    }
    String options = config(directory, TERMS + "time_bias_s = 0.01");
    List<Table.Row> rows =
        Run.of(Run.of(text.toString(), "point -" + options).out(), "correct -" + options).rows();
    for (int i = 0; i < ROWS; i++) {
      boolean isSettled = i == 0 || i > 20;
      for (int value = 0; isSettled && value < 3; value++) {
        assertThat(error(rows, i, 0.5, value))
            .as("%s of row %s", VALUES.get(value), i)
            .isCloseTo(0, within(value == 0 ? 0.02 : hasClimb ? 1e-4 : 3e-6));
      }
    }
  }
}
