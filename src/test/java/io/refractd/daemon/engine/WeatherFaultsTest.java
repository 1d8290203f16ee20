package io.refractd.daemon.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Weather;
import io.refractd.model.Correction;
import io.refractd.model.ModelName;
import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What faulty weather sensors do to live frames. Ranges are set against sound weather's. */
class WeatherFaultsTest {
  private static final long SECOND_NS = 1_000_000_000;
  private static final long HOUR_NS = 3600 * SECOND_NS;
  private static final int STALE = 2;
  private static final int DOUBTFUL = 256;
  private static final String HILL = Stations.SITE_AND_SENSORS.replace("84.99", "600");
  private static final String THREE_INPUTS =
      Stations.input("udp://127.0.0.1:0", "native").repeat(3);

  private SimulatedStation station = new SimulatedStation(Stations.SITE_AND_SENSORS + THREE_INPUTS);

  @AfterEach
  void stop() {
    station.close();
  }

  private void restart(String text) {
    station.close();
    station = new SimulatedStation(text);
  }

  private void weather(int input, double hpa, double celsius, double pct) {
    station.pass(10 * SECOND_NS);
    station.send(input, Frames.weather(0, hpa, celsius, pct));
  }

  private void line(String text) {
    station.pass(10 * SECOND_NS);
    station.send(0, (text + "\r\n").getBytes(UTF_8));
  }

  private Frames.Result laser() {
    return station.correct(Frames.measurement(2, 0, 6e6, 10));
  }

  private Frames.Result radar() {
    return station.correct(Frames.measurement(1, 0, 2e6, 5));
  }

  /** The laser's correction, straight from its formula. */
  private double laserM(double hpa, double celsius, double pct) {
    Correction correction = new Correction();
    ModelName.MARINI_MURRAY
        .model()
        .prepare(Conditions.laser(station.site(), new Weather(hpa, celsius, pct), 694.3))
        .fromTrue(6e6, 10, correction);
    return correction.rangeM();
  }

  private void assertUses(double hpa, double celsius, double pct, int flags) {
    Frames.Result frame = laser();
    assertThat(frame.rangeCorrectionM()).isCloseTo(laserM(hpa, celsius, pct), within(1e-6));
    assertThat(frame.flags()).isEqualTo(flags);
  }

  @Test
  void weatherTaggedHoursBeforeTheSampleIsStale() {
    station.send(0, Frames.weather(Frames.TIME_NS - 3 * HOUR_NS, 1005, 20, 50));
    assertUses(1005, 20, 50, STALE);
    station.send(0, Frames.weather(Frames.TIME_NS - 300 * SECOND_NS, 1005, 20, 50));
    assertUses(1005, 20, 50, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aLoggersBacklogDoesNotReplaceNewerWeather(int logger) {
    station.send(1, Frames.weather(Frames.TIME_NS, 1005, 20, 50));
    station.send(logger, Frames.weather(Frames.TIME_NS - 6 * HOUR_NS, 995, 20, 50));
    assertUses(1005, 20, 50, 0);
  }

  @Test
  void oneTagFarInTheFutureDoesNotShutOutTheReadingsAfterIt() {
    station.send(0, Frames.weather(Frames.TIME_NS + 9000 * HOUR_NS, 1005, 20, 50));
    station.pass(301 * SECOND_NS);
    station.send(0, Frames.weather(Frames.TIME_NS, 1003, 20, 50));
    assertUses(1003, 20, 50, 0);
  }

  @Test
  void ofTwoBarometersThatDisagreeTheFirstIsUsedAndDoubted() {
    for (int turn = 0; turn < 3; turn++) {
      weather(1, 997, 20, 50);
      weather(0, 1005, 20, 50);
      assertUses(1005, 20, 50, DOUBTFUL);
      weather(1, 997, 20, 50);
      assertUses(1005, 20, 50, DOUBTFUL);
    }
    assertThat(laser().rangeSigmaM()).isGreaterThan(laserM(1005, 20, 50) - laserM(997.1, 20, 50));
    weather(1, 1004, 20, 50);
    assertUses(1005, 20, 50, 0);
  }

  @Test
  void twoSensorsThatDifferWithinTheToleranceWidenTheSigma() {
    weather(0, 1005, 20, 64);
    double aloneM = radar().rangeSigmaM();
    weather(1, 1005, 20, 50);

    assertThat(laser().flags()).isZero();
    // Half the difference is 1.6 hPa of vapour: about 15 mm at the zenith, and ten times that here.
    double widerM = radar().rangeSigmaM();
    assertThat(Math.sqrt(widerM * widerM - aloneM * aloneM)).isBetween(0.1, 0.2);
  }

  @Test
  void ofThreeTheMedianIsUsedAndDoubtedOnlyIfItStandsAlone() {
    weather(0, 997, 20, 50);
    weather(1, 1005, 20, 50);
    weather(2, 1001, 20, 50);
    assertUses(1001, 20, 50, DOUBTFUL);
    weather(2, 1004.6, 20, 50);
    assertUses(1004.6, 20, 50, 0);
  }

  @Test
  void theSecondSensorTakesOverWhenTheFirstFallsSilent() {
    weather(0, 1005, 20, 50);
    station.pass(280 * SECOND_NS);
    weather(1, 1004.5, 21, 55);
    assertUses(1005, 20, 50, 0);
    station.pass(11 * SECOND_NS);
    assertUses(1004.5, 21, 55, 0);
  }

  @Test
  void aDoubtShowsAtOnceThoughNoRayTableIsBuilt() {
    restart(Stations.SITE_AND_SENSORS.replace("marini-murray", "ray-trace") + THREE_INPUTS);
    weather(0, 1005, 20, 50);
    station.buildTables();
    weather(1, 997, 20, 50);
    assertThat(laser().flags()).isEqualTo(DOUBTFUL);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "1003, 0, 0", "NaN, 0, NaN", "NaN, NaN, 0", "0, -17.77777777777778, 0"})
  void aDeadSensorsZerosAreNoReadingHoweverLongTheyLast(double hpa, double celsius, double pct) {
    weather(0, 1003, 28, 80);
    double soundM = radar().rangeCorrectionM();
    for (int i = 1; i <= 200; i++) {
      weather(0, hpa, celsius, pct);
      assertThat(radar().rangeCorrectionM()).isEqualTo(soundM);
      assertThat(radar().flags()).isEqualTo(i > 30 ? STALE : 0);
    }
    weather(0, 1002, 26, 85);
    assertUses(1002, 26, 85, 0);
  }

  @Test
  void aFrostIsNotADeadSensor() {
    weather(0, 1003, 0.2, 90);
    weather(0, 1003, 0, 91);
    assertUses(1003, 0, 91, 0);
  }

  @Test
  void aSeaLevelPressureOnAHillIsDoubtedWithASigmaThatCoversTheTruth() {
    restart(HILL + THREE_INPUTS);
    weather(0, 1013.25, 11, 50);
    assertUses(1013.25, 11, 50, DOUBTFUL);
    assertThat(laser().rangeSigmaM())
        .isCloseTo(laserM(1013.25, 11, 50) - laserM(943.2, 11, 50), within(0.05));
  }

  @Test
  void anAltimeterSettingIsUndoneIfTheInputSaysSo() {
    restart(HILL + Stations.input("udp://127.0.0.1:0", "native", "pressure = \"sea-level\""));
    weather(0, 1013.25, 11, 50);
    // The standard atmosphere has 943.22 hPa at 600 m.
    assertThat(laser().rangeCorrectionM()).isCloseTo(laserM(943.22, 11, 50), within(2e-4));
    assertThat(laser().flags()).isZero();
  }

  @Test
  void aStationPressureOutranksTheReducedOneThatTheSameSensorSends() {
    restart(HILL + Stations.input("tcp://127.0.0.1:0", "nmea"));
    byte[] reduced = Frames.nmea("WIMDA,29.92,I,1.0132,B,11.0,C,,,50.0,,,,,,,,,,,");
    for (int turn = 0; turn < 5; turn++) {
      station.send(0, reduced);
      station.send(0, Frames.nmea("WIXDR,P,0.9432,B,STNP"));
      assertUses(943.2, 11, 50, 0);
      station.send(0, reduced);
      assertUses(943.2, 11, 50, 0);
    }
  }

  @Test
  void aStuckSensorIsDoubted() {
    for (int i = 0; i <= 4 * 360; i++) {
      assertThat(laser().flags() & DOUBTFUL).isZero();
      weather(0, 1003.4, 20 + 0.1 * (i % 2), 50 + i % 2);
    }
    assertUses(1003.4, 20, 50, DOUBTFUL);
  }

  /** A barometer in whole hPa may rest for most of a day, and a fog may last for two. */
  @ParameterizedTest
  @CsvSource({"0, 1, 50, 24", "0.1, 0, 100, 48", "0.1, 0.5, 99.5, 48"})
  void aCoarseValueOrAFogIsGivenLonger(double hpaStep, double pctStep, double pct, int hours) {
    for (int i = 0; i <= hours * 15; i++) {
      assertThat(laser().flags() & DOUBTFUL).isZero();
      station.pass(230 * SECOND_NS);
      weather(0, 1003 + hpaStep * (i % 2), 20 + 0.1 * (i % 2), pct + pctStep * (i % 2));
    }
    assertUses(1003, 20, pct, DOUBTFUL);
  }

  @ParameterizedTest
  @CsvSource({"962, 20, 50", "995, 20, 50", "1005, 28, 50", "1005, 2, 50", "1005, 20, 95"})
  void aStepThatAirCannotMakeIsDoubtedUntilItIsUndone(double hpa, double celsius, double pct) {
    weather(0, 1005, 20, 50);
    weather(0, 1005, 20, 50);
    double trueM = radar().rangeCorrectionM();
    for (int i = 0; i < 360; i++) {
      weather(0, hpa, celsius, pct);
    }
    assertUses(hpa, celsius, pct, DOUBTFUL);
    assertThat(radar().rangeCorrectionM()).isCloseTo(trueM, within(2 * radar().rangeSigmaM()));

    for (int i = 0; i < 3; i++) {
      weather(0, 1005, 20, 50);
    }
    assertUses(1005, 20, 50, 0);
  }

  @Test
  void weatherTaggedHoursAfterTheSampleIsStaleToo() {
    station.send(0, Frames.weather(Frames.TIME_NS + 12 * HOUR_NS, 1005, 20, 50));

    assertUses(1005, 20, 50, STALE);
    assertThat(laser().rangeSigmaM()).isGreaterThan(laserM(1005, 20, 50) - laserM(1001, 20, 50));
  }

  @Test
  void theSigmaGrowsWithAgeBeforeTheWeatherIsStale() {
    weather(0, 1005, 20, 50);
    double freshM = laser().rangeSigmaM();
    station.pass(290 * SECOND_NS);

    assertThat(laser().flags()).isZero();
    assertThat(laser().rangeSigmaM()).isGreaterThan(freshM);
  }

  @Test
  void weatherThatNamesASensorServesItAloneWhileItIsFresh() {
    restart(Stations.SITE_AND_SENSORS + Stations.input("tcp://127.0.0.1:0", "csv", "sensor = 1"));
    line("sensor,pressure_hpa,temperature_c,humidity_pct");
    line(",1005,20,50");
    double sharedM = radar().rangeCorrectionM();
    line("2,985,10,80");
    line("9,995,15,60");

    assertUses(985, 10, 80, 0);
    assertThat(radar().rangeCorrectionM()).isEqualTo(sharedM);
    assertThat(radar().flags()).isZero();

    station.pass(270 * SECOND_NS);
    line(",1005,20,50");
    assertUses(985, 10, 80, 0);
    station.pass(11 * SECOND_NS);
    assertUses(1005, 20, 50, 0);
  }

  @ParameterizedTest
  @CsvSource({"18.4, 8.4, 256", "-1.6, 1.6, 0", "5.4, 0.4, 0", "12.6, 2.5, 256"})
  void aChangeThatALostCharacterExplainsWaitsForTheNextReading(
      double before, double after, int flags) {
    restart(Stations.SITE_AND_SENSORS + Stations.input("tcp://127.0.0.1:0", "vaisala"));
    String layout = "P= 1003.0 hPa T= %s 'C RH= 50.0 %%RH";
    line(layout.formatted(before));
    line(layout.formatted(after));
    assertUses(1003, before, 50, 0);
    line(layout.formatted(before));
    line(layout.formatted(after));
    assertUses(1003, before, 50, 0);
    line(layout.formatted(after));
    line(layout.formatted(after));
    assertUses(1003, after, 50, flags);
  }

  @Test
  void theSensorsAccuracyIsInTheSigma() {
    restart(
        Stations.SITE_AND_SENSORS + "[weather]\naccuracy = { pressure_hpa = 0 }\n" + THREE_INPUTS);
    weather(0, 1000, 20, 50);
    double exactM = laser().rangeSigmaM();
    restart(
        Stations.SITE_AND_SENSORS + "[weather]\naccuracy = { pressure_hpa = 2 }\n" + THREE_INPUTS);
    weather(0, 1000, 20, 50);
    assertThat(laser().rangeSigmaM())
        .isCloseTo(Math.hypot(exactM, laserM(1002, 20, 50) - laserM(1000, 20, 50)), within(5e-4));
  }
}
