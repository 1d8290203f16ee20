package io.refractd.tool.correct;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Flight;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A true range rate is right or absent, whatever befalls the track. */
class RangeRatesTest {
  static final String AIR =
      " --latitude-deg 35 --height-m 0 --pressure-hpa 1013 --temperature-c 25 --humidity-pct 80 ";

  private static final double NOISE_DEG = Math.toDegrees(1e-4);
  private static final double TRUE_MPS = -5999.79;

  private static final class Sample {
    double timeS;
    double rangeM;
    double elevationDeg;
    double rateMps;
    double elevationRateDps = NaN;

    Sample(double timeS, double rangeM, double elevationDeg, double rateMps) {
      this.timeS = timeS;
      this.rangeM = rangeM;
      this.elevationDeg = elevationDeg;
      this.rateMps = rateMps;
    }
  }

  /** Ten seconds at 10 Hz from 5°, rising at 0.05°/s and closing at 6 km/s. */
  private static List<Sample> rising() {
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      samples.add(new Sample(i / 10.0, 2e6 - 600 * i, 5 + 0.005 * i, -6000));
    }
    return samples;
  }

  private static List<Table.Row> corrected(List<Sample> samples) {
    StringBuilder file =
        new StringBuilder("time,range_m,elevation_deg,range_rate_mps,elevation_rate_dps\n");
    for (Sample s : samples) {
      file.append(Instant.ofEpochSecond(1_700_000_000, Math.round(s.timeS * 1e9)));
      for (double value : new double[] {s.rangeM, s.elevationDeg, s.rateMps, s.elevationRateDps}) {
        file.append(',').append(Double.isNaN(value) ? "" : value);
      }
      file.append('\n');
    }
    return Run.of(file.toString(), "correct -" + AIR).rows();
  }

  private static double[] rates(List<Sample> samples) {
    return corrected(samples).stream().mapToDouble(row -> row.get("true_range_rate_mps")).toArray();
  }

  private static void assertRight(double[] rates, int from, int to, double expectedMps) {
    for (int i = from; i < to; i++) {
      assertThat(rates[i]).as("sample " + i).isCloseTo(expectedMps, within(0.05));
    }
  }

  private static void assertAbsent(double[] rates, int from, int to) {
    assertThat(Arrays.stream(rates, from, to)).allMatch(rate -> Double.isNaN(rate));
  }

  private static void assertRightOrAbsent(double[] rates) {
    assertThat(Arrays.stream(rates)).noneMatch(rate -> Math.abs(rate - TRUE_MPS) > 0.05);
  }

  @ParameterizedTest
  @CsvSource({"25, NaN", "25, 0.05", "5.3, NaN", "0, NaN"})
  void anOutlierCostsOnlyItsOwnRate(double wildDeg, double ownRateDps) {
    List<Sample> samples = rising();
    samples.forEach(sample -> sample.elevationRateDps = ownRateDps);
    samples.get(50).elevationDeg = wildDeg;
    double[] rates = rates(samples);
    assertRight(rates, 2, 50, TRUE_MPS);
    assertAbsent(rates, 50, 51);
    assertRight(rates, 51, 100, TRUE_MPS);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void anOutlierAmongTheFirstSamplesIsFoundToo(int index) {
    List<Sample> samples = rising();
    samples.get(index).elevationDeg = 25;
    double[] rates = rates(samples);
    assertRightOrAbsent(rates);
    assertRight(rates, index + 4, 100, TRUE_MPS);
  }

  @Test
  void aJumpStartsANewTrack() {
    List<Sample> samples = rising();
    samples.subList(50, 100).forEach(sample -> sample.elevationDeg += 3.75);
    List<Table.Row> rows = corrected(samples);
    double[] rates = rates(samples);
    assertAbsent(rates, 50, 52);
    for (int i = 52; i < 99; i++) {
      double movedM = rows.get(i + 1).get("true_range_m") - rows.get(i - 1).get("true_range_m");
      assertThat(rates[i]).isCloseTo(movedM / 0.2, within(1e-3));
    }
  }

  @Test
  void samplesThatComeTwiceOrOutOfOrderKeepTheirRates() {
    List<Sample> samples = rising();
    samples.add(30, samples.get(29));
    samples.add(60, samples.remove(55));
    assertRight(rates(samples), 2, 101, TRUE_MPS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3600, -3, 1, 30})
  void aWrongTagOrAStepOfTheClockSpoilsNoRate(double stepS) {
    List<Sample> samples = rising();
    samples.get(40).timeS += stepS;
    samples.subList(60, 100).forEach(sample -> sample.timeS += stepS);
    double[] rates = rates(samples);
    assertRightOrAbsent(rates);
    assertRight(rates, 55, 60, TRUE_MPS);
    assertRight(rates, 75, 100, TRUE_MPS);
  }

  @Test
  void aGapSpoilsNoRate() {
    List<Sample> samples = rising();
    samples.subList(50, 80).clear();
    samples.subList(20, 28).clear();
    double[] rates = rates(samples);
    assertRightOrAbsent(rates);
    assertRight(rates, 2, 42, TRUE_MPS);
    assertRight(rates, 44, 62, TRUE_MPS);
  }

  @Test
  void aStuckElevationGivesNoRateUntilItMovesAgain() {
    List<Sample> samples = rising();
    samples.subList(30, 80).forEach(sample -> sample.elevationDeg = 5.15);
    double[] rates = rates(samples);
    assertRightOrAbsent(rates);
    assertAbsent(rates, 35, 80);
    assertRight(rates, 82, 100, TRUE_MPS);
  }

  @Test
  void aTargetThatComesToRestKeepsItsRate() {
    List<Sample> samples = new ArrayList<>();
    IntStream.range(0, 40).forEach(i -> samples.add(new Sample(i, 4e7 + i, i < 5 ? 6 : 5, 1)));
    assertRight(rates(samples), 10, 40, 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 6000, -6, -12_000})
  void aRateThatItsRangesContradictIsNotGiven(double wrongMps) {
    List<Sample> samples = rising();
    samples.subList(30, 60).forEach(sample -> sample.rateMps = wrongMps);
    samples.get(80).rangeM = 1e6;
    double[] rates = rates(samples);
    assertAbsent(rates, 30, 60);
    assertRight(rates, 60, 80, TRUE_MPS);
    assertRight(rates, 81, 100, TRUE_MPS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -0.05, 5})
  void anElevationRateThatTheElevationsContradictIsNotUsed(double wrongDps) {
    List<Sample> samples = rising();
    IntStream.range(0, 100)
        .forEach(i -> samples.get(i).elevationRateDps = i < 50 ? 0.05 : wrongDps);
    double[] rates = rates(samples);
    assertRight(rates, 0, 50, TRUE_MPS);
    assertAbsent(rates, 50, 100);
  }

  @Test
  void anEncodersFirstEvenStepsAreNotTakenForASureRate() {
    List<Sample> samples = rising().subList(0, 4);
    IntStream.range(0, 4)
        .forEach(i -> samples.get(i).elevationDeg = (910 + 3 * i) * 360.0 / 65_536);
    assertAbsent(rates(samples), 0, 4);
  }

  /** The errors that noise puts in the rates between two elevations; NaN for an absent rate. */
  private static double[] errorsMps(
      Flight flight, double untilS, DoubleUnaryOperator noisy, double lowDeg, double highDeg) {
    List<Sample> clean = new ArrayList<>();
    List<Sample> measured = new ArrayList<>();
    for (int i = 0; i < 10 * untilS; i++) {
      double t = i / 10.0;
      double deg = flight.elevationDeg(t);
      clean.add(new Sample(t, flight.rangeM(t), deg, NaN));
      measured.add(
          new Sample(t, flight.rangeM(t), noisy.applyAsDouble(deg), flight.rangeRateMps(t)));
    }
    // The truth uses no rate of ours: it is the change of the clean samples' range corrections.
    double[] delaysM =
        corrected(clean).stream().mapToDouble(r -> r.get("range_correction_m")).toArray();
    double[] rates = rates(measured);
    return IntStream.range(1, rates.length - 1)
        .filter(i -> clean.get(i).elevationDeg >= lowDeg && clean.get(i).elevationDeg <= highDeg)
        .mapToDouble(
            i -> rates[i] - measured.get(i).rateMps + (delaysM[i + 1] - delaysM[i - 1]) / 0.2)
        .toArray();
  }

  private static double rms(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(x -> x * x).average().orElseThrow());
  }

  @Test
  void noiseOnTheElevationAddsLittleToTheRateAtFiveDegrees() {
    Random random = new Random(1);
    double[] errors =
        IntStream.range(0, 20)
            .boxed()
            .flatMapToDouble(
                pass ->
                    Arrays.stream(
                        errorsMps(
                            Flight.orbit(500e3, 2),
                            35,
                            deg -> deg + NOISE_DEG * random.nextGaussian(),
                            4.5,
                            5.5)))
            .toArray();
    assertThat(errors).hasSizeGreaterThan(2000);
    assertThat(rms(errors)).isLessThan(0.002);
    assertThat(Arrays.stream(errors).average().orElseThrow()).isCloseTo(0, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({"orbit, 0, 0.0002", "orbit, 1, 0.03", "launch, 0, 0.0005", "launch, 1, 0.03"})
  void smoothingDoesNotBiasAWholeFlight(String kind, double noises, double mostMps) {
    Flight flight = kind.equals("orbit") ? Flight.orbit(300e3, 0) : Flight.launch(10e3);
    Random random = new Random(2);
    double[] errors =
        errorsMps(
            flight,
            flight.durationS(),
            deg -> Math.min(90, deg + noises * NOISE_DEG * random.nextGaussian()),
            0,
            90);
    assertThat(Arrays.stream(errors).filter(Double::isNaN).count()).isLessThan(errors.length / 50);
    assertThat(Arrays.stream(errors)).noneMatch(error -> Math.abs(error) > mostMps);
  }
}
