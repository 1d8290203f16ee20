package io.refractd.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirTest {
  @Test
  void opticalRefractivityMeetsNist() {
    // NIST's calculator has 450 ppm of CO2, which adds 0.0072 to our 400.
    assertThat(MoistAir.of(new Weather(1013.25, 20, 50)).phaseN(633) + 0.0072)
        .isCloseTo(271.373, within(0.002));
  }

  @Test
  void groupRefractivityIsPhaseLessItsSlope() {
    MoistAir air = MoistAir.of(new Weather(950, 31, 80));
    double slope = (air.phaseN(532.01) - air.phaseN(531.99)) / 0.02;
    assertThat(air.groupN(532)).isCloseTo(air.phaseN(532) - 532 * slope, within(1e-6));
  }

  @Test
  void dewPointMeetsPsychrometricTables() {
    // At sea level, 20 °C and 50 % go with a dew point of 9.3 °C .
    assertThat(Vapour.humidityPctFromDewPoint(20, 9.3)).isCloseTo(50, within(0.3));
  }

  @Test
  void wetBulbFollowsWhitcombesAppendix() {
    // In the paper's units: 68 °F dry, 59 °F wet, 1000 mbar.
    double vapourHpa = 6.11 * Math.pow(10, 112.5 / 252.3) - 0.367 * 9 * 1598 / 1571;
    assertThat(Vapour.humidityPctFromWetBulb(1000, 20, 15))
        .isCloseTo(100 * vapourHpa / (6.11 * Math.pow(10, 150 / 257.3)), within(1e-9));
  }

  @Test
  void standardWeatherMeetsTheIcaoTable() {
    assertThat(Weather.standard(3000).pressureHpa()).isCloseTo(701.09, within(0.01));
    assertThat(Weather.standard(3000).temperatureC()).isCloseTo(-4.5, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "101325, 20, in Pa",
    "1.01325, 20, in bar",
    "29.92, 20, in inHg",
    "1013, 293.15, kelvin",
    "1013, 86, Fahrenheit"
  })
  void mixedUpUnitsAreNamed(double pressure, double temperature, String hint) {
    assertThatThrownBy(() -> new Weather(pressure, temperature, 50)).hasMessageContaining(hint);
  }
}
