package io.refractd.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.refractd.testing.Run;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputFilesTest {
  private static final Path SEEDS = Path.of("src/test/resources/fuzz");
  private static final String ROWS =
      "time,range_m,azimuth_deg,elevation_deg\n2024-02-29T12:00:05Z,900000,90,20\n";

  @TempDir private Path directory;

  /** Between its two parts, this stream has nothing available, as a slow pipe has not. */
  private static InputStream slowly(byte[] plain) throws IOException {
    int half = plain.length / 2;
    return new SequenceInputStream(
        new ByteArrayInputStream(gzip(Arrays.copyOf(plain, half))),
        new ByteArrayInputStream(gzip(Arrays.copyOfRange(plain, half, plain.length))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "csv-file/seed.csv | correct - --standard-weather --latitude-deg 45 --height-m 10 --model"
            + " single-layer",
        "crd/seed-full-rate.crd | correct - --standard-weather --latitude-deg 45 --height-m 10"
            + " --model mendes-pavlis --to crd",
        "tdm-kvn/seed-one-way.tdm | correct - --standard-weather --latitude-deg 45 --height-m 10"
            + " --model single-layer",
        "tdm-xml/seed-one-way.xml | correct - --standard-weather --latitude-deg 45 --height-m 10"
            + " --model single-layer",
        "utdf/seed.utd | correct - --standard-weather --latitude-deg 45 --height-m 10 --model"
            + " single-layer",
        "decay-table/seed-axis.csv | decay --fit - --days 1",
        "decay-table/seed-density.csv | decay --density - --perigee-height-km 300"
            + " --apogee-height-km 320 --ballistic-m2-per-kg 0.01 --days 1"
      })
  void everyMemberOfAGzipIsReadFromASlowPipe(String seed, String command) throws IOException {
    byte[] plain = Files.readAllBytes(SEEDS.resolve(seed));
    Run expected = Run.of(plain, command);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Run.on(
            new Terminal(slowly(plain), out, new PrintStream(err, true, UTF_8)),
            command.split(" "));
    assertThat(expected.out()).as(expected.err()).hasSizeGreaterThan(100);
    assertThat(new Run(status, out.toString(UTF_8), err.toString(UTF_8))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "side-table/seed-weather.csv | --latitude-deg 35 --weather",
        "rinex-weather/seed-3.met | --latitude-deg 35 --weather",
        "sinex-tro/seed-2.tro | --latitude-deg 0 --weather",
        "side-table/seed-profile.csv | --latitude-deg 35 --profile",
        "sounding-csv/seed.csv | --latitude-deg 35 --sounding",
        "ionex/seed.inx | --latitude-deg 35 --frequency-mhz 2200 --longitude-deg 10 --ionosphere",
        "open-meteo/seed.json | --latitude-deg 35 --longitude-deg 10 --weather-model"
      })
  void everySideFileMayBePacked(String seed, String options) throws IOException {
    byte[] plain = Files.readAllBytes(SEEDS.resolve(seed));
    Path file = Files.write(directory.resolve("side"), plain);
    String command = "correct - --standard-weather --height-m 10 " + options + " " + file;
    Run expected = Run.of(ROWS, command);
    Files.write(file, slowly(plain).readAllBytes());
    assertThat(expected.rows()).as(expected.err()).hasSize(1);
    assertThat(Run.of(ROWS, command)).isEqualTo(expected);
  }

  @Test
  void aLaterMemberThatIsCutOffOrDamagedIsNoQuietEnd() throws IOException {
    byte[] whole = slowly(new byte[100]).readAllBytes();
    int second = gzip(new byte[50]).length;
    for (int length = second + 1; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length), "cut off or damaged");
    }
    whole[second] = 0;
    assertRefused(whole, "cut off or damaged");
  }

  @Test
  void aFileThatExpandsBeyondReasonIsRefused() throws IOException {
    byte[] member = gzip(new byte[1 << 20]);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (int i = 0; i < 70; i++) {
      packed.write(member);
    }
    assertRefused(packed.toByteArray(), "over 200 times its size");
  }

  private static void assertRefused(byte[] packed, String cause) {
    assertThatThrownBy(
            () ->
                InputFiles.unpacked(new ByteArrayInputStream(packed))
                    .transferTo(OutputStream.nullOutputStream()))
        .hasMessageContaining(cause);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }
}
