package io.refractd.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.refractd.format.wire.PollCommand;
import io.refractd.testing.Stations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputFormatKeysTest {
  private static Station.Input read(String url, String format, String keys)
      throws StationFileException {
    return StationFile.parse(
            "s",
            Stations.SITE_AND_SENSORS
                + Stations.input(url, format, keys.replace(';', '\n'))
                + Stations.output("tcp://127.0.0.1:0", "utdf"))
        .inputs()
        .get(0);
  }

  @Test
  void aMet4IsPolledUnlessToldNotToBeAndAWxtOnlyIfToldToBe() throws StationFileException {
    assertThat(read("serial:///dev/x", "paroscientific", "").poll())
        .isEqualTo(new PollCommand("*0100P9\r\n", 10_000_000_000L, "", 0));
    assertThat(read("serial:///dev/x", "paroscientific", "poll = ''").poll()).isNull();
    assertThat(read("udp://127.0.0.1:0", "paroscientific", "").poll()).isNull();
    assertThat(read("serial:///dev/x", "vaisala", "").poll()).isNull();
    assertThat(
            read(
                    "udp://127.0.0.1:0",
                    "vaisala",
                    "poll = '0r2';poll_interval_s = 2;poll_to = '127.0.0.1:4001'")
                .poll())
        .isEqualTo(new PollCommand("0r2Gje\r\n", 2_000_000_000L, "127.0.0.1", 4001));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          udp | utdf    | doppler_factor = 250                | needs a 'sensor'
          udp | utdf    | sensor = 9                          | no [[sensor]] has the id 9
          udp | native  | poll = 'SEND'                       | is for nmea, vaisala, paroscientific
          udp | vaisala | poll = 'SEND'                       | poll_to
          tcp | vaisala | poll = 'SEND';poll_to = '[::1]:9'   | is for udp://
          tcp | vaisala | poll_interval_s = 5                 | needs a command
          tcp | vaisala | [weather];barometer_height_m = -900 | both are above sea level
          """)
  void mistakesAreNamed(String scheme, String format, String keys, String cause) {
    assertThatThrownBy(() -> read(scheme + "://127.0.0.1:0", format, keys))
        .hasMessageContaining(cause);
  }
}
