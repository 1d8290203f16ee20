package io.refractd.format.wire.nmea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.wire.RejectReason;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import io.refractd.testing.Recorder;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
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
          $IIMMB,29.9870,I,1.0154,B*75                                    | 1015.4 | NaN   | NaN
          $WIMTA,12.4,C                                                   | NaN    | 12.4  | NaN
          $WIMHU,67.0,,6.4,C                                              | NaN    | NaN   | 67
          $WIXDR,C,285.55,K,AIRTEMP                                       | NaN    | 12.4  | NaN
          $IIXDR,C,80,C,ENGINE,C,9.86,F,AIRTEMP,P,987.6,B,BARO            | 987.6  | -12.3 | NaN
          """)
  void readsWeather(String line, double pressureHpa, double temperatureC, double humidityPct) {
    QuantityValues reading = Recorder.decode(NMEA, line + "\r\n").readings.get(0);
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
    QuantityValues reading =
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
    assertThat(got.reasons).hasSize(34).containsOnly(RejectReason.MALFORMED);
  }

  @Test
  void aBadFieldCostsOnlyItsOwnQuantity() {
    assertThat(
            Recorder.decode(NMEA, Frames.nmea("WIXDR,P,1001,H,0,C,---,C,0,H,70,P,0,C,ERR,C,ENGINE"))
                .events)
        .containsExactly("MALFORMED", "[1001.0, NaN, 70.0, NaN, NaN, NaN, NaN]");
  }

  @ParameterizedTest
  @CsvSource({
    "ENV_OUTAIR_T, ENV_INAIR_T, ENV_OUTAIR_H, ENV_INAIR_H",
    "AirTemp, IndoorAirTemp, RH, RH_IN",
    "MainAir, AirIn, Humidity, InHumidity",
    "TempAir, AirDewPoint, RH, RoomRH",
    "OutdoorTemp, AIRTEMP, OutdoorRH, RH"
  })
  void indoorsIsNotTakenForOutdoors(String outT, String inT, String outH, String inH) {
    String outdoors = "C,4.0,C," + outT + ",H,90,P," + outH;
    String indoors = "C,12.0,C," + inT + ",H,45,P," + inH;
    Recorder got =
        Recorder.decode(
            NMEA,
            Frames.nmea("IIXDR," + outdoors),
            Frames.nmea("IIXDR," + indoors),
            Frames.nmea("IIXDR," + indoors + "," + outdoors));
    assertThat(got.readings)
        .extracting(r -> List.of(r.get(Quantity.TEMPERATURE), r.get(Quantity.HUMIDITY)))
        .containsExactly(List.of(4.0, 90.0), List.of(4.0, 90.0));
    assertThat(got.unused).contains("XDR temperature '" + inT + "'");
  }

  @Test
  void anAirmarsStationPressureIsDeclaredAndItsMdaIsNot() {
    Recorder got =
        Recorder.decode(
            NMEA,
            Frames.nmea("WIMDA,29.92,I,1.0132,B,21.2,C,,,,,,,,,,,,,,"),
            Frames.nmea("YXXDR,C,,C,WCHR,C,28.2,C,HINX,P,0.9432,B,STNP"),
            Frames.nmea("YXXDR,P,1.0132,B,BARO,P,0.9432,B,STNP"));
    assertThat(got.readings)
        .extracting(r -> Math.round(r.get(Quantity.PRESSURE)) + " " + r.isStationPressure())
        .containsExactly("1013 false", "943 true", "943 true");
  }

  @Test
  void aGoodChecksumEndsASentenceAndNothingElseDoes() {
    String good = "$WIXDR,P,98760,P,Baro*5E";
    Recorder got = Recorder.decode(NMEA, good, good, "\r\n", "$WIXDR,P,98760,P,Baro\n");
    assertThat(got.readings)
        .extracting(QuantityValues::isUnchecked)
        .containsExactly(false, false, true);
    assertThat(got.reasons).isEmpty();
    assertThat(Recorder.decode(NMEA, good.replace("987", "97")).events).isEmpty();
    assertThat(Recorder.decode(NMEA, "$WIMTA,12.4,C").events).isEmpty();
  }
}
