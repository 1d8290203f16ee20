package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Run;
import io.refractd.testing.Utdf;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The frequencies and bands that tracking files give for themselves. */
class OwnFrequencyTest {
  private static final String CORRECT =
      "correct - --latitude-deg 20 --height-m 10 --pressure-hpa 1008 --temperature-c 28"
          + " --humidity-pct 85 --vertical-tec-tecu 100 --tdm-range one-way ";
  private static final String AT = " = 2024-12-14T20:00:00 ";

  /** Takes keywords and records, each ended by a semicolon. */
  private static String tdm(String path, String keywords, String records) {
    return "CCSDS_TDM_VERS = 2.0\nCREATION_DATE = 2024-12-14T21:00:00\nORIGINATOR = X\n"
        + segment(path, keywords, records + "RANGE=1400;ANGLE_1=180;ANGLE_2=30;");
  }

  private static String segment(String path, String keywords, String records) {
    return ("META_START;TIME_SYSTEM=UTC;PARTICIPANT_1=STA;PARTICIPANT_2=SAT;ANGLE_TYPE=AZEL;PATH="
            + path
            + ";"
            + keywords
            + "META_STOP;DATA_START;"
            + records.replace("=", AT)
            + "DATA_STOP;")
        .replace(';', '\n');
  }

  /** Each leg delays a range by its own inverse square, and a range is the mean of the legs. */
  private static void assertLegs(Run run, double upMhz, double downMhz) {
    List<String> keys = List.of("time", "azimuth_deg", "range_m", "elevation_deg");
    String row =
        String.join(",", keys)
            + "\n"
            + keys.stream().map(key -> run.column(key).get(0)).collect(Collectors.joining(","));
    double at1000M = Run.of(row, CORRECT + "--frequency-mhz 1000").only("ionosphere_m");
    assertThat(run.only("ionosphere_m"))
        .isCloseTo(at1000M * (1e6 / (upMhz * upMhz) + 1e6 / (downMhz * downMhz)) / 2, within(1e-4));
    assertThat(run.column("flags")).containsExactly("");
    assertThat(Run.of(run.out(), CORRECT).only("ionosphere_m"))
        .as("the table again")
        .isCloseTo(run.only("ionosphere_m"), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,2,1 | TRANSMIT_BAND=S;RECEIVE_BAND=S; | TRANSMIT_FREQ_1=2250e6; | 2250 | 2250
          1,2,1 | '' | TRANSMIT_FREQ_1=2099.5e6;TRANSMIT_FREQ_RATE_1=2e8; | 2099.5 | 2280
          1,2,1 | TURNAROUND_NUMERATOR=880;TURNAROUND_DENOMINATOR=221; | TRANSMIT_FREQ_1=2099.5e6; | 2099.5 | 8360
          1,2,1 | TURNAROUND_NUMERATOR=880;TURNAROUND_DENOMINATOR=221; | RECEIVE_FREQ=8360e6; | 2099.5 | 8360
          1,2,1 | FREQ_OFFSET=8400e6; | TRANSMIT_FREQ_1=2110e6;RECEIVE_FREQ_1=-400; | 2110 | 8400
          1,2,1 | RECEIVE_BAND=X; | TRANSMIT_FREQ_1=2110e6;RECEIVE_FREQ_1=-400; | 2110 | 8000
          1,2,1 | TRANSMIT_BAND=s-band;RECEIVE_BAND=Ka; | '' | 2200 | 32000
          1,2,1 | RECEIVE_BAND=UHF; | '' | 430 | 430
          2,1 | TRANSMIT_BAND=S; | TRANSMIT_FREQ_2=2050e6; | 2050 | 2050
          2,1 | TRANSMIT_BAND=S;RECEIVE_BAND=X; | TRANSMIT_FREQ_1=2050e6; | 8000 | 8000
          """)
  void aTdmsLegsAreEachDelayedAtTheirOwnFrequency(
      String path, String keywords, String records, double upMhz, double downMhz) {
    assertLegs(Run.of(tdm(path, keywords, records), CORRECT), upMhz, downMhz);
  }

  @Test
  void theUplinkMayBeInASegmentOfItsOwn() {
    String tdm = tdm("1,2,1", "", "") + segment("1,2,1", "", "TRANSMIT_FREQ_1=2250e6;");
    assertLegs(Run.of(tdm, CORRECT + "--frequency-mhz 5600"), 2250, 2250);
  }

  @Test
  void aBandAloneWidensTheSigmaUnlessAFrequencyInItIsGiven() {
    String tdm = tdm("1,2,1", "TRANSMIT_BAND=S;", "");
    Run band = Run.of(tdm, CORRECT);
    for (double mhz : new double[] {1800, 2900}) {
      Run given = Run.of(tdm, CORRECT + "--frequency-mhz " + mhz);
      assertThat(given.only("ionosphere_m") * mhz * mhz / 2200 / 2200)
          .isCloseTo(band.only("ionosphere_m"), within(1e-4));
      assertThat(band.only("true_range_m"))
          .isCloseTo(given.only("true_range_m"), within(2 * band.only("range_sigma_m")));
    }
    assertThat(band.only("range_sigma_m"))
        .isGreaterThan(1.2 * Run.of(tdm, CORRECT + "--frequency-mhz 2200").only("range_sigma_m"));
    assertLegs(Run.of(tdm, CORRECT + "--frequency-mhz 5600"), 2200, 2200);
  }

  @ParameterizedTest
  @CsvSource({
    "4, 5690, 5690, 5690",
    "3, 2099.5, 2099.5, 2280",
    "0, 2099.5, 2099.5, 2280",
    "5, 7190.4, 7190.4, 8448",
    "3, 0, 2200, 2200",
    "8, 2100, 2100, 14000"
  })
  void aUtdfRecordGoesByItsTransmitterOrElseItsBand(
      int band, double fieldMhz, double upMhz, double downMhz) {
    byte[] record =
        Utdf.example()
            .putInt(40, (int) Math.round(fieldMhz * 1e5))
            .put(51, (byte) (band << 4 | 4))
            .array();
    assertLegs(Run.of(record, CORRECT), upMhz, downMhz);
  }
}
