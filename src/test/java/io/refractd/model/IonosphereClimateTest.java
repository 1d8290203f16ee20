package io.refractd.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.ElectronContent;
import io.refractd.format.file.ionosphere.IonosphereFile;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.support.text.DayTime;
import io.refractd.testing.Needs;
import java.io.IOException;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IonosphereClimateTest {
  private static final int POINTS = 5000;

  private final ElectronContent climate = IonosphereClimate.BUILT_IN;
  private final Random random = new Random(1);

  /** The climate is not fitted to these: a falling, a quiet and an active Sun. */
  @ParameterizedTest
  @ValueSource(
      strings = {"jplg3190.15i.gz", "codg0080.20i.Z", "IGS0OPSFIN_20243490000_01D_02H_GIM.INX.gz"})
  void itRemovesMostOfTheContentOfRealMapsAndItsSigmaHoldsTheRest(String name) throws IOException {
    IonosphereProduct maps = IonosphereFile.read(Needs.shared("data/ionosphere/" + name));
    double contentSquares = 0;
    double errorSquares = 0;
    double sigmaSquares = 0;
    int[] within = new int[4];
    for (int i = 0; i < POINTS; i++) {
      long timeNs = maps.startNs() + random.nextLong(DayTime.NS_PER_DAY);
      double latitudeDeg = anyLatitudeDeg();
      double longitudeDeg = random.nextDouble(-180, 180);
      double real = maps.content().verticalTecu(timeNs, latitudeDeg, longitudeDeg);
      ElectronContent.Column column = new ElectronContent.Column();
      climate.read(timeNs, latitudeDeg, longitudeDeg, column);
      double usual = column.tecu;
      double sigma = column.sigmaTecu;
      contentSquares += real * real;
      errorSquares += (usual - real) * (usual - real);
      sigmaSquares += Math.pow((usual - real) / sigma, 2);
      for (int sigmas = 1; sigmas <= 3; sigmas++) {
        within[sigmas] += Math.abs(usual - real) < sigmas * sigma ? 1 : 0;
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f TECU RMS, error %.1f or %.2f sigma; within 1, 2, 3 sigma: %.1f, %.1f, %.1f %%%n",
        name,
        Math.sqrt(contentSquares / POINTS),
        Math.sqrt(errorSquares / POINTS),
        Math.sqrt(sigmaSquares / POINTS),
        100.0 * within[1] / POINTS,
        100.0 * within[2] / POINTS,
        100.0 * within[3] / POINTS);
    assertThat(Math.sqrt(errorSquares / contentSquares)).isLessThan(0.5);
    assertThat(Math.sqrt(sigmaSquares / POINTS)).isBetween(1 / 3.0, 1.0);
    assertThat((double) within[2] / POINTS).isGreaterThan(0.95);
    assertThat((double) within[3] / POINTS).isGreaterThan(0.99);
  }

  /** The usual flux is 165 through 2024. */
  @Test
  void theTableFollowsNeQuick() {
    IonosphereClimateFit neQuick = new IonosphereClimateFit(165);
    double errorSquares = 0;
    double contentSquares = 0;
    for (int i = 0; i < 100; i++) {
      int month = random.nextInt(1, 13);
      double hour = random.nextDouble(24);
      double latitudeDeg = anyLatitudeDeg();
      double longitudeDeg = random.nextDouble(-180, 180);
      long timeNs = DayTime.startNs(2024, month, 15) + (long) (3600e9 * (hour - longitudeDeg / 15));
      double theirs = neQuick.tecu(month, hour, latitudeDeg, longitudeDeg);
      contentSquares += theirs * theirs;
      errorSquares += Math.pow(climate.verticalTecu(timeNs, latitudeDeg, longitudeDeg) - theirs, 2);
    }
    System.out.println("RMS share from NeQuick: " + Math.sqrt(errorSquares / contentSquares));
    assertThat(Math.sqrt(errorSquares / contentSquares)).isLessThan(0.2);
  }

  @Test
  void itCoversThePolesAndEveryTime() {
    for (long timeNs : new long[] {1, -1, Long.MAX_VALUE, DayTime.startNs(2020, 1, 1)}) {
      for (double deg : new double[] {-90, -1e-20, 90}) {
        assertThat(climate.verticalTecu(timeNs, deg, 4 * deg)).isBetween(0.1, 150.0);
      }
    }
  }

  private double anyLatitudeDeg() {
    return Math.toDegrees(Math.asin(random.nextDouble(-1, 1)));
  }
}
