package io.refractd.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.refractd.testing.Records;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutFileTest {
  private static final String LAYOUT = "layout = \"radar.toml\"";
  private static final String EXAMPLE = Records.text(Records.PACKED);

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bits = 25             | bits = 26            | :10: azimuth_deg (bits 76 to 94) overlaps range_yd (bits 51 to 76)
          at_bit = 24           | at_bit = 23          | :8: time_of_day_s (bits 23 to 49) overlaps sync
          at_bit = 117          | at_bit = 130         | overlaps check
          at_bit = 117          | at_bit = 144         | :15: flags (bit 144) goes past the end
          bytes = 18            | bytes = 17           | :5: check (bits 128 to 143) goes past the end
          full_scale = 360,     | ''                   | azimuth_deg runs from 0 to 524287 in steps of 1; that step is too coarse
          azimuth_deg           | azimuth_rad          | over two turns
          full_scale = 360      | full_scale = 6.283   | cannot hold the usual values
          scale = 0.001         | scale = 0.0001       | cannot hold the usual values
          range_yd              | range_nmi            | too coarse
          range_yd              | range                | must end in its unit
          range_yd              | height_m             | cannot give that
          elevation_deg         | elevaton_deg         | did you mean 'elevation_deg'
          elevation_deg         | target               | needs an elevation
          valid                 | range_m              | the same quantity
          valid                 | year                 | year needs day_of_year
          scale = 0.5           | scale = 0            | cannot be 0
          "gray"                | "float"              | 32 or 64 bits
          "gray"                | "text"               | whole bytes
          "gray"                | "grey"               | is not one of
          FAF320                | FAF32                | hexadecimal
          from_byte = 3         | from_byte = 16       | must cover some bytes
          "crc-16-ccitt"        | "crc", bits = 16     | its polynomial
          order = "big"         | ''                   | needs
          """)
  void aMistakeIsNamedWithItsLine(String right, String wrong, String message) {
    assertThatThrownBy(() -> LayoutFile.parse("radar.toml", EXAMPLE.replace(right, wrong)))
        .hasMessageStartingWith("radar.toml:")
        .hasMessageContaining(message);
  }

  @Test
  void theGuidesLayoutIsTheExampleAndItsStationHasNoMistakes() throws Exception {
    String[] blocks = Records.text(Path.of("docs/connecting.md")).split("```(toml)?\n", -1);
    assertThat(EXAMPLE).contains(blocks[1]);
    Files.writeString(directory.resolve("radar.toml"), blocks[1]);
    Path station = Files.writeString(directory.resolve("station.toml"), blocks[3]);
    assertThat(StationFile.read(station).outputs().get(0).layout()).isNotNull();
  }

  private Path station(String layout, String links) throws IOException {
    Files.writeString(directory.resolve("radar.toml"), layout);
    return Files.writeString(
        directory.resolve("station.toml"),
        Stations.SITE_AND_SENSORS.replace("kind = \"radar\"", "kind = \"radar\"\nrate_hz = 50")
            + Stations.input("udp://127.0.0.1:7400", "record", LAYOUT, "sensor = 1")
            + links);
  }

  private Run check(String layout, String output) throws IOException {
    return Run.of(
        "", "check --config " + station(layout, Stations.output(output, "record", LAYOUT)));
  }

  @Test
  void checkSaysWhatDamageCannotBeFound() throws IOException {
    String url = "udp://127.0.0.1:7500";
    assertThat(check(EXAMPLE, url).err()).doesNotContain("radar.toml");
    Run bare = check(EXAMPLE.replaceAll("\n(sync|check|flags|range_corrected) .*", ""), url);
    assertThat(bare.status()).isZero();
    assertThat(bare.err())
        .containsOnlyOnce("with no sync and no check, damage cannot be found")
        .contains("looks like one that was");
    assertThat(check(EXAMPLE.replace("from_byte = 3", "from_byte = 5"), url).err())
        .contains("does not cover time_of_day_s");
    assertThat(check(EXAMPLE.replace("bits = 25", "bits = 26"), url).err())
        .containsPattern("station.toml:\\d+: .*radar.toml:10: azimuth_deg");
  }

  /** At ten bits a byte, 50 records of 18 bytes need 9,000 baud. */
  @Test
  void aLinesCapacityGoesByTheRecordsLength() throws IOException {
    assertThat(check(EXAMPLE, "serial:///dev/ttyS1?baud=9600").out())
        .contains("53.3 frames of 18 bytes");
    assertThat(check(EXAMPLE, "serial:///dev/ttyS1?baud=4800").err()).contains("a baud of 9000");
    assertThat(check(EXAMPLE, "serial:///dev/ttyS1?baud=9600&framing=7E1").err())
        .contains("8 data bits");
    String text = Records.text(Path.of("config/example-octal.toml"));
    assertThat(check(text, "serial:///dev/ttyS1?baud=38400&framing=7E1").status()).isZero();
  }

  @Test
  void aChangeToALayoutsMeaningIsAChangeOfWiring() throws Exception {
    String output = Stations.output("udp://127.0.0.1:7500", "native");
    String wiring = StationFile.read(station(EXAMPLE, output)).wiring();
    assertThat(StationFile.read(station(EXAMPLE + "# a note\n", output)).wiring())
        .isEqualTo(wiring);
    assertThat(StationFile.read(station(EXAMPLE.replace("_yd", "_m"), output)).wiring())
        .isNotEqualTo(wiring);
  }
}
