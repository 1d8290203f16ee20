package io.refractd.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.wire.paroscientific.ParoscientificFormat;
import io.refractd.format.wire.vaisala.VaisalaFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import io.refractd.testing.Needs;
import io.refractd.testing.Recorder;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeatherSensorsTest {
  private static final InputFormat VAISALA = new VaisalaFormat(Map.of());

  private static void assertReading(
      QuantityValues reading, double hpa, double celsius, double pct) {
    assertThat(reading.get(Quantity.PRESSURE)).isCloseTo(hpa, within(0.006));
    assertThat(reading.get(Quantity.TEMPERATURE)).isCloseTo(celsius, within(0.006));
    assertThat(reading.get(Quantity.HUMIDITY)).isCloseTo(pct, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          0R2,Ta=12.4C,Ua=67.0P,Pa=987.6H                  | 987.6  | 12.4  | 67
          0r2,Ta=12.4C,Ua=67.0P,Pa=987.6HC][               | 987.6  | 12.4  | 67
          0r0,Ta=-8.5C,Ua=91.2P,Pa=801.3HIt~               | 801.3  | -8.5  | 91.2
          0R0,Dm=210D,Ta=54.3F,Ua=67.0P,Pa=29.16I,Vh=0.0#  | 987.47 | 12.39 | 67
          0R2,Ta=12.4C,Ua=0.0#,Pa=740.8M                   | 987.65 | 12.4  | NaN
          aR2,Tp=30.0C,Ta=+0.4C,Ua=67.0P,Pa=98760P         | 987.6  | 0.4   | 67
          0R2,Ta=-0.4C,Ua=67.0P,Pa=0.9876B                 | 987.6  | -0.4  | 67
          0R2,Ta=-12.3C,Ua=101.8P,Pa=987.6H                | 987.6  | -12.3 | 101.8
          P=   987.6 hPa   T= 12.4 'C RH= 67.0 %RH         | 987.6  | 12.4  | 67
          >P1=990.0hPa P=987.6hPa T=-0.4'C RH= -1.0 %RH    | 987.6  | -0.4  | 0
          P= 14.3240 psi T= 54.3 'F RH= ***** %RH          | 987.61 | 12.39 | NaN
          987.6 hPa  12.4 'C 67.0 %RH                      | 987.6  | 12.4  | 67
          987.6 hPa - 0.4 'C 67.0 %RH                      | 987.6  | -0.4  | 67
          $PASHS,XDR,P,0.98760,B,X12,C,12.40,C,X12,H,67.00,P,X12  | 987.6 | 12.4 | 67
          $WIXDR,C,12.4,C,0,C,15.1,C,1,H,67.0,P,0,P,987.6,H,0*62  | 987.6 | 12.4 | 67
          """)
  void everyVaisalaDialectAndUnitIsRead(String line, double hpa, double celsius, double pct) {
    Recorder found = Recorder.decode(VAISALA, line + "\r\n");
    assertThat(found.reasons).isEmpty();
    assertThat(found.readings).hasSize(1);
    assertReading(found.readings.get(0), hpa, celsius, pct);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          0r2,Ta=12.4C,Ua=67.0P,Pa=997.6HC][  | DAMAGED   | CRC
          0r2,                                | DAMAGED   | CRC
          0R2,Pa=987.6X                       | MALFORMED | known unit
          .4C,Ua=67.0P,Pa=987.6H              | MALFORMED | not a WXT
          2.4 'C 67.0 %RH                     | MALFORMED | not a WXT
          987.6 hPa 988.1 hPa 12.4 'C         | MALFORMED | label them
          hunt group busy                     | MALFORMED | not a WXT
          """)
  void whatCannotBeTrustedGivesNoReading(String line, RejectReason reason, String cause) {
    Recorder found = Recorder.decode(VAISALA, line + "\r\n");
    assertThat(found.readings).isEmpty();
    assertThat(found.reasons).containsExactly(reason);
    assertThat(found.messages.get(0)).contains(cause);
  }

  @Test
  void aFailedReadingIsNotZeroAndChatterIsNotAnError() {
    Recorder found =
        Recorder.decode(
            VAISALA,
            "0R2,Ta=0.0#,Ua=0.0#,Pa=0.0#\r\n0R2\r\n>SEND\r\n0TX,Profile reset\r\n0R5,Th=31.0C\r\n");
    assertThat(found.events).isEmpty();
    assertThat(found.messages)
        .anyMatch(text -> text.contains("invalid"))
        .anyMatch(text -> text.contains("Profile reset"));
  }

  @Test
  void aLineMayComeInPieces() {
    Recorder found = Recorder.decode(VAISALA, "0R2,Ta=12.4C,Ua=67.0P,Pa=98", "7.6H\r\n");
    assertThat(found.readings).hasSize(1);
    assertReading(found.readings.get(0), 987.6, 12.4, 67);
  }

  @Test
  void parityReadAsDataPointsToTheFraming() {
    byte[] line = "P= 987.6 hPa".getBytes(UTF_8);
    for (int i = 0; i < line.length; i++) {
      line[i] |= (byte) (Integer.bitCount(line[i]) % 2 << 7);
    }
    assertThat(Recorder.decode(VAISALA, line, new byte[] {'\n'}).messages)
        .singleElement()
        .asString()
        .contains("framing");
  }

  @Test
  void aRealWxtsChecksAllHold() throws IOException {
    Recorder found =
        Recorder.decode(
            VAISALA, Files.readAllBytes(Needs.shared("data/weather/wxt520_crc_excerpt.txt")));
    assertThat(found.reasons).isEmpty();
    assertThat(found.readings).hasSize(7);
    assertReading(found.readings.get(4), 1012, 5.4, 81.8);
  }

  @Test
  void pollsGetTheirChecksAndLineEnds() {
    assertThat(Stream.of("0r2", "0r0", "0r", "0R0", "SEND").map(VaisalaFormat::command))
        .containsExactly("0r2Gje\r\n", "0r0Kld\r\n", "0rBVT\r\n", "0R0\r\n", "SEND\r");
  }

  @Test
  void aMet4sTemperatureIsTheAirsWhateverItsId() {
    Recorder found =
        Recorder.decode(
            new ParoscientificFormat(),
            "*0100P9\r\n$WIXDR,P,0.987600,B,DQ12345,C,-0.40,C,T77,H,67.0,P,H77\r\n*0001FS=1\r\n");
    assertThat(found.reasons).isEmpty();
    assertThat(found.readings).hasSize(1);
    assertReading(found.readings.get(0), 987.6, -0.4, 67);
  }

  /** The sums were worked out apart from this code, by the rule in Vaisala's guides. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "P=  987.6 hPa T= 18.4 'C RH= 67.0 %RH 19",
        "P=  987.6 hPa T= 18.4 'C RH= 67.0 %RH 0819",
        "P=  987.6 hPa T= 18.4 'C RH= 67.0 %RHF9",
        "P=  987.6 hPa T= 18.4 'C RH= 67.0 %RH 0000 CS=09CC",
        "  987.6 hPa  18.4 'C 67.0 %RH 04",
        "P=  987.6 hPa T= 18.4 'C RH= 67.0 %RH 03"
      })
  void aPtusChecksumFindsALostCharacter(String line) {
    String lost = line.replace("18.4", "8.4") + "\r\n";
    Recorder found = Recorder.decode(VAISALA, ">" + line + "\r\n", lost, line + "\r\n");
    assertThat(found.reasons).containsExactly(RejectReason.DAMAGED);
    assertThat(found.readings).hasSize(2).noneMatch(QuantityValues::isUnchecked);
    assertReading(found.readings.get(0), 987.6, 18.4, 67);
  }

  @Test
  void aFirstLineIsCheckedToo() {
    assertThat(Recorder.decode(VAISALA, "P=  987.6 hPa T= 8.4 'C RH= 67.0 %RH 0819\r\n").events)
        .containsExactly("DAMAGED");
  }

  @Test
  void aChecksumMayCoverSeveralLines() {
    Recorder found = Recorder.decode(VAISALA, "P= 987.6 hPa\r\nT= 18.4 'C 2F\r\n".repeat(2));
    assertThat(found.readings)
        .extracting(QuantityValues::isUnchecked)
        .containsExactly(true, false, true, false);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0R2,Ta=12.4C",
        "T= 18.4 'C",
        "T= 5C",
        "T= 18.4 'C 0000",
        "T= 18.4 'C 07",
        "T= 18.4 'C 12:00:45",
        "$PASHS,XDR,P,0.98760,B,X12"
      })
  void aLineWithNoChecksumIsMarkedSo(String line) {
    assertThat(Recorder.decode(VAISALA, line + "\r\n").readings)
        .singleElement()
        .matches(QuantityValues::isUnchecked);
  }
}
