package io.refractd.format.wire;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.csv.CsvFormat;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.wire.json.JsonEncoder;
import io.refractd.format.wire.sbe.NativeFormatTest;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Quantity;
import io.refractd.testing.Recorder;
import io.refractd.testing.Table;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TextFormatsTest {
  private static final CsvFormat CSV = new CsvFormat(null, OptionalInt.empty(), HeadingMap.NONE);

  private static String encode(Encoder encoder, Sample frame) {
    TextBuffer out = new TextBuffer(0);
    encoder.preamble(out);
    encoder.encode(frame, out);
    return out.toString();
  }

  @Test
  void jsonHasTheFramesFieldsByName() throws IOException {
    ObjectMapper json = new ObjectMapper();
    assertThat(json.readTree(encode(new JsonEncoder(false), NativeFormatTest.everyField())))
        .isEqualTo(
            json.readTree(
                """
                {"time": "2023-11-14T22:13:20.123456789Z", "time_ns": 1700000000123456789,
                 "sample": 4000000000, "target": 3, "range_m": 900000.5, "azimuth_deg": 120.25,
                 "elevation_deg": 10.5, "range_rate_mps": -7000.5, "elevation_rate_dps": 0.125,
                 "sensor": 65000, "state": 4, "sequence": 12, "true_range_m": 899990.25,
                 "true_elevation_deg": 10.25, "true_range_rate_mps": -7000.25, "range_sigma_m": 0.5,
                 "elevation_sigma_deg": 0.0625, "atmosphere": 6, "latency_ns": 2500,
                 "model": "marini-murray", "flags": ["outside-model", "late"], "run": 77,
                 "true_azimuth_deg": 120.125, "azimuth_sigma_deg": 0.03125, "range_rate_sigma_mps": 0.25}
                """));
    JsonNode empty = json.readTree(encode(new JsonEncoder(false), new Sample()));
    assertThat(Stream.of("range_m", "range_sigma_m", "model").map(empty::get))
        .allMatch(JsonNode::isNull);
    assertThat(empty.get("flags")).isEmpty();
  }

  @Test
  void csvHasFixedDecimalsAndEmptyGaps() {
    Table.Row row =
        Table.parse(encode(new CsvEncoder(false), NativeFormatTest.everyField().rangeSigmaM(NaN)))
            .get(0);
    assertThat(row.cells())
        .containsEntry("true_range_m", "899990.250000")
        .containsEntry("true_elevation_deg", "10.250000000")
        .containsEntry("range_sigma_m", "")
        .containsEntry("flags", "outside-model|late");
  }

  @Test
  void liveCsvTakesItsColumnsFromTheFirstLine() {
    Recorder got =
        Recorder.decode(
            CSV,
            "time,sensor,target,range_km,elevation_mrad,pressure_pa\r\n",
            "2023-11-14T22:13:20Z,ruby,25544,900.5,100,\r\n,,,,,987",
            "60\r\n");
    Sample first = got.measurements.get(0);
    assertThat(List.of(first.timeNs(), first.sensor(), first.target(), first.rangeM()))
        .containsExactly(1_700_000_000_000_000_000L, 2, 25_544L, 900_500.0);
    assertThat(first.elevationDeg()).isCloseTo(5.729577951, within(1e-9));
    assertThat(got.measurements).hasSize(1);
    assertThat(got.readings).singleElement().matches(r -> r.get(Quantity.PRESSURE) == 987.6);
    assertThat(got.readings).allMatch(r -> r.isUnchecked());
  }

  @Test
  void eachBadRowHasItsReasonAndSpoilsNoOther() {
    Recorder got =
        Recorder.decode(
            CSV,
            "1,900000,10\n"
                + "sensor,range_m,elevation_deg\n"
                + "1,900000\n"
                + "1,9e5x,10\n"
                + "1,\"900000,10\n"
                + "x-band,900000,10\n",
            "1".repeat(5000) + ",900000,10\n1,900000,10\n");
    assertThat(got.events)
        .containsExactly(
            "MALFORMED",
            "MALFORMED",
            "MALFORMED",
            "MALFORMED",
            "UNKNOWN_SENSOR",
            "OVERLONG_LINE",
            "0 900000.0 10.0");
  }

  @Test
  void aLineWithoutItsStartOrItsEndIsNeverANumber() {
    Recorder got = new Recorder();
    Decoder decoder =
        new CsvFormat(
                new ColumnLayout(List.of("range_m", "elevation_deg"), HeadingMap.NONE),
                OptionalInt.of(1),
                HeadingMap.NONE)
            .newDecoder(got);
    decoder.joinedLate();
    byte[] bytes = "500,12.5\n900500,12.5\n900500,1".getBytes(UTF_8);
    decoder.decode(bytes, 0, bytes.length);
    decoder.end();
    assertThat(got.events).containsExactly("TRUNCATED", "0 900500.0 12.5", "TRUNCATED");
  }

  @Test
  void aNewHeaderTakesOverAndAMalformedRowChangesNoWeather() {
    Recorder got =
        Recorder.decode(
            CSV,
            "sensor,range_m,elevation_deg\n"
                + "sensor,range_km,elevation_deg\n"
                + "1,900,10\n"
                + "sensor,range_ft\n"
                + "1,900,10\n",
            "time,pressure_hpa\nbad,700\n");
    assertThat(got.events)
        .containsExactly("0 900000.0 10.0", "MALFORMED", "MALFORMED", "MALFORMED");
  }
}
