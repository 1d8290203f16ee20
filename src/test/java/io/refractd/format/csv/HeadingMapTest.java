package io.refractd.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.wire.InputFormat;
import io.refractd.sample.Sample;
import io.refractd.testing.Run;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with someone else's headings. 100,000 yd are 91,440 m, and 160 mils are 9°. */
class HeadingMapTest {
  private static final String AIR = " --model single-layer --refractivity-n 313";
  private static final String[] MAP = {"Slant Rng, (yds)=range_yd", "el=elevation_mil"};
  private static final String LIVE =
      Stations.SITE_AND_SENSORS
          + Stations.input(
              "tcp://127.0.0.1:7401",
              "csv",
              "sensor = 1",
              "headings = { \"Slant Rng, (yds)\" = \"range_yd\", EL = \"elevation_mil\" }");

  private static Run run(String command, String table, String... pairs) {
    List<String> arguments = new ArrayList<>(List.of((command + " -" + AIR).split(" ")));
    for (String pair : pairs) {
      arguments.addAll(List.of("--heading", pair));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(table.getBytes(UTF_8)),
            out,
            new PrintStream(err, true, UTF_8));
    int status = Run.on(terminal, arguments.toArray(String[]::new));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"Slant Rng, (yds)\",EL\n100000,160\n",
        "\ufeffSLANT  RNG, (YDS);El\r\n100000;160\r\n",
        "Pass 12, el\nSlant Rng, (yds)\tEL\n100000\t160\nSlant Rng, (yds)\tEL\n",
        "Slant Rng, (yds)    EL\n100000    160\nSlant Rng, (yds)    EL\n"
      })
  void aMappedFileIsReadInTheMappedUnits(String table) {
    String ours = run("correct", "range_m,elevation_deg\n91440,9\n").out().lines().toList().get(1);
    Run run = run("correct", table, MAP);
    assertThat(run.err()).isEmpty();
    assertThat(run.out().lines())
        .hasSize(2)
        .last()
        .isEqualTo(ours.replace("91440,9,", "100000,160,"));
    assertThat(run.out()).containsIgnoringCase("(yds)\",EL,true_range_m");
  }

  @Test
  void aMappingThatDoesNotFitIsRefused() {
    assertThat(run("correct", "title\nRNG,EL\n1,2\n", MAP).err())
        .contains("no column has the mapped heading 'Slant Rng, (yds)'", "'RNG', 'EL'");
    assertThat(run("correct", "R,range_m,elevation_deg\n1,2,3\n", "R=range_yd").err())
        .contains("map 'range_m' to unused");
    assertThat(run("correct", "R,R,elevation_deg\n1,2,3\n", "R=range_yd").err())
        .contains("2 columns have the heading");
    assertThat(run("correct", "", "R=range_yd", "S=range_m").err()).contains("both mapped");
    assertThat(run("correct", "", "R=range").err()).contains("must end in the unit");
    assertThat(run("correct", "", "range_yd=R").err()).contains("own heading comes first");
    assertThat(run("correct", "R (km),elevation_deg\n900,3\n", "R (km)=range_yd").err())
        .contains("seems to be in km");
  }

  @Test
  void aRivalColumnCanBeSetAside() {
    Run run = run("correct", "R,range_m,elevation_deg\n1e5,7,9\n", "R=range_yd", "range_m=unused");
    assertThat(run.only("true_range_m") + run.only("range_correction_m"))
        .isCloseTo(91_440, within(1e-5));
    assertThat(run.only("range_m")).isEqualTo(7);
  }

  @Test
  void pointLosesNoColumnWhoseHeadingItNeeds() {
    Run run = run("point", "range_m,E\n91440,9\n", "range_m=true_range_m", "E=true_elevation_deg");
    assertThat(run.out()).startsWith("true_range_m,E,range_m,");
    assertThat(run.only("range_m") - run.only("range_correction_m"))
        .isCloseTo(91_440, within(1e-5));
  }

  @Test
  void aWeatherFileHasItsOwnMap(@TempDir Path folder) throws IOException {
    Path log =
        Files.writeString(folder.resolve("w"), "Zulu,Baro,T,t\n2026-03-01T12:00,100,50,40\n");
    String row = "time,range_m,elevation_deg\n2026-03-01T12:00,1e6,5\n";
    String correct = "correct - --model single-layer ";
    String map = " Zulu=time Baro=pressure_kpa T=temperature_f t=humidity_pct";
    assertThat(Run.of(row, correct + "--weather " + log + map.replace(" ", " --weather-heading ")))
        .isEqualTo(
            Run.of(row, correct + "--pressure-hpa 1000 --temperature-c 10 --humidity-pct 40"));
  }

  @Test
  void liveRowsAreReadOnlyUnderAHeaderThatFits() {
    List<Double> values = new ArrayList<>();
    try (SimulatedStation station = new SimulatedStation(LIVE)) {
      station.subscribe(frame -> values.addAll(List.of(frame.rangeM(), frame.elevationDeg())));
      station.send(0, "\ufeffel,\"slant rng, (yds)\"\n160,100000\nEL,Other\n1,2\n".getBytes(UTF_8));
      InputFormat format = Stations.idle(LIVE).inputs().get(0).format();
      station.send(0, format.preamble());
      station.send(0, format.write(new Sample().sensor(1).rangeM(91_440).elevationDeg(9)));
    }
    assertThat(values).containsExactly(91_440.0, 9.0, 91_440.0, 9.0);
  }

  @Test
  void checkFindsAWrongMap() {
    assertThatThrownBy(() -> Stations.idle(LIVE.replace("elevation_mil", "elevation")))
        .hasMessageContaining("must end in the unit");
    assertThatThrownBy(() -> Stations.idle(LIVE + "columns = [\"RNG\", \"EL\"]\n"))
        .hasMessageContaining("no column has the mapped heading");
  }
}
