package io.refractd.format.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.support.text.LineReader;
import io.refractd.testing.Recorder;
import io.refractd.testing.Run;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A column of times is read or refused; the arrival never stands in for it unseen. */
class TimeColumnTest {
  private static final CsvFormat LIVE = new CsvFormat(null, OptionalInt.of(1), HeadingMap.NONE);
  private static final String CORRECT = "correct - --model single-layer --refractivity-n 313";
  private static final String TIME = "2023-11-14T22:13:20Z";
  private static final long TIME_NS = 1_700_000_000_000_000_000L;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time_tag,range_m,elevation_deg\n" + TIME + ",900000.5,10\n",
        "TimeTag|range_m|elevation_deg\n1700000000|900000.5|10\n",
        "Date;Time (UTC);Range (km);Elevation (°)\n14.11.2023;22:13:20;900,0005;10\n",
        "date,timestamp,range_m,elevation_deg\n14/11/2023,14/11/2023 22:13:20,900000.5,10\n",
        "Time (GPS),time,range_m,elevation_deg\n2023-11-14T22:13:38," + TIME + ",900000.5,10\n"
      })
  void liveLinesAndFilesHaveTheSameHeadings(String table) throws IOException {
    Recorder live = Recorder.decode(LIVE, table);
    assertThat(live.messages).isEmpty();
    assertThat(live.measurements)
        .singleElement()
        .matches(got -> got.timeNs() == TIME_NS && Math.abs(got.rangeM() - 900_000.5) < 1e-6);
    CsvFile file = CsvFile.open(new LineReader(new StringReader(table)));
    assertThat(file.columns().timeNs(file.next().fields())).hasValue(TIME_NS);
  }

  @ParameterizedTest
  @CsvSource({
    "Time (GPS), 2023-11-14T22:13:38",
    "t, 12.5",
    "gps_tow, 252818",
    "MJD, 60262.9",
    "Zeit, " + TIME
  })
  void aTimeThatIsNotUnderstoodIsRefusedLive(String heading, String cell) {
    String table = heading + ",range_m,elevation_deg\n" + (cell + ",900000,10\n").repeat(2);
    Recorder live = Recorder.decode(LIVE, table);
    assertThat(live.measurements).isEmpty();
    assertThat(live.messages).first().asString().contains("'" + heading + "' seems to be a time");
    HeadingMap unused = HeadingMap.NONE.with(heading, "unused");
    assertThat(Recorder.decode(new CsvFormat(null, OptionalInt.of(1), unused), table).measurements)
        .hasSize(2);
  }

  @Test
  void aFileAndAStationsColumnsAreToldTheSame() {
    String cause = "'Time (GPS)' seems to be a time";
    assertThat(Run.of("Time (GPS),range_m,elevation_deg\n1,9e5,10\n", CORRECT).err())
        .contains(cause);
    ColumnLayout columns =
        new ColumnLayout(List.of("Time (GPS)", "range_m", "elevation_deg"), HeadingMap.NONE);
    assertThat(CsvFormat.objection(columns, true)).contains(cause);
  }

  @Test
  void theOrderOfDayAndMonthIsChosenInTheRowsOwnOrder() {
    String table =
        "time,range_m,elevation_deg\n"
            + "01/03/2026 12:00,900000.5,10\n".repeat(3)
            + "13/03/2026 12:00,900000.5,10\n"
            + "01/04/2026 12:00,900000.5,10\n"
            + "04/14/2026 12:00,900000.5,10\n";
    Recorder live = Recorder.decode(LIVE, table);
    assertThat(live.measurements)
        .extracting(got -> got.timeNs() / 1_000_000_000)
        .containsExactly(1_773_403_200L, 1_775_044_800L);
    assertThat(Run.of(table, CORRECT).err()).contains(":2: warning: time '01/03/2026 12:00' could");
  }
}
