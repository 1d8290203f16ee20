package io.refractd.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.nmea.NmeaFormat;
import io.refractd.frame.Values;
import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import io.refractd.testing.Recorder;
import io.refractd.unit.Quantity;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NmeaTest {
  private static final NmeaFormat NMEA = new NmeaFormat(Map.of());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          $WIXDR,P,0.9876,B,BARO,C,12.4,C,AIRTEMP,H,67.0,P,RH*10          | 987.6  | 12.4  | 67
          $WIXDR,P,98760,P,Baro*5E                                        | 987.6  | NaN   | NaN
          $WIXDR,C,12.4,C,0,C,15.1,C,1,H,67.0,P,0,P,987.6,H,0*62          | 987.6  | 12.4  | 67
          $WIMDA,29.16,I,0.9876,B,12.4,C,,C,67.0,,6.4,C,,T,,M,,N,,M*12    | 987.6  | 12.4  | 67
          $WIMDA,29.16,I,,B,+12.4,C,,C,,,,C,,T,,M,,N,,M*14                | 987.47 | 12.4  | NaN
          $WIXDR,P,0.987600,B,DQ12345,C,-0.40,C,DQ12345,H,67.0,P,DQ12345  | 987.6  | -0.4  | 67
          $IIXDR,C,80,C,ENGINE,C,9.86,F,AIRTEMP,P,987.6,B,BARO            | 987.6  | -12.3 | NaN
          """)
  void readsWeather(String line, double pressureHpa, double temperatureC, double humidityPct) {
    Values reading = Recorder.decode(NMEA, line + "\r\n").readings.get(0);
    assertThat(reading.get(Quantity.PRESSURE)).isCloseTo(pressureHpa, within(0.005));
    assertThat(reading.get(Quantity.TEMPERATURE)).isCloseTo(temperatureC, within(1e-9));
    assertThat(reading.get(Quantity.HUMIDITY)).isCloseTo(humidityPct, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$WIXDR,C,31.0,C,2,U,12.1,N,0*49",
        "$IIXDR,C,,C,AIRTEMP,P,,B,BARO*14",
        "$SDMTW,12.6,C*01"
      })
  void aHeaterEmptyFieldsAndOtherSentencesAreNeitherWeatherNorErrors(String line) {
    assertThat(Recorder.decode(NMEA, line + "\r\n").events).isEmpty();
  }

  @Test
  void theAirsTransducerCanBeNamed() {
    String line = "$WIXDR,C,12.4,C,0,C,15.1,C,1,H,67.0,P,0,P,987.6,H,0*62\n";
    Values reading =
        Recorder.decode(new NmeaFormat(Map.of(Quantity.TEMPERATURE, "1")), line).readings.get(0);
    assertThat(reading.get(Quantity.TEMPERATURE)).isEqualTo(15.1);
  }

  @Test
  void damageHasItsReason() {
    assertThat(
            Recorder.decode(
                    NMEA,
                    "$WIXDR,P,98761,P,Baro*5E\n",
                    "$WIXDR,P,987\n",
                    "hunt group busy\n",
                    "$WIXDR,P,98$WIXDR,P,98760,P,Baro*5E\n")
                .events)
        .hasSize(5)
        .startsWith("DAMAGED", "MALFORMED", "MALFORMED", "TRUNCATED");
  }

  @Test
  void aRealBoatsMalformedSentencesAreRejectedDespiteGoodChecksums() throws IOException {
    Recorder got =
        Recorder.decode(
            NMEA, Files.readAllBytes(Needs.shared("data/weather/nmea_gofree_merrimac_head.log")));
    assertThat(got.readings).isEmpty();
    assertThat(got.reasons).hasSize(34).containsOnly(Reason.MALFORMED);
  }

  @Test
  void aBadFieldCostsOnlyItsOwnQuantity() {
    assertThat(
            Recorder.decode(NMEA, Frames.nmea("WIXDR,P,1001,H,0,C,---,C,0,H,70,P,0,C,ERR,C,ENGINE"))
                .events)
        .containsExactly("MALFORMED", "[1001.0, NaN, 70.0, NaN, NaN, NaN, NaN]");
  }
}
