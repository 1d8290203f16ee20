package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sensors that stand apart from their station's weather. */
class SensorPlaceTest {
  private static final String STATION =
      """
      [station]
      name = "test"
      latitude_deg = 35
      longitude_deg = 10
      height_m = 0
      [[sensor]]
      id = 1
      name = "ground"
      kind = "radar"
      model = "ray-trace"
      [[sensor]]
      id = 2
      name = "tower"
      kind = "radar"
      model = "ray-trace"
      """;
  private static final String AIR = " --pressure-hpa 1013.25 --temperature-c 15 --humidity-pct 0";
  private static final String ZENITH = "time,range_m,elevation_deg\n2015-11-15T12:00,1e6,90\n";

  @TempDir Path folder;

  private Run correct(String keys, String rows, String options) throws IOException {
    Path file = Files.writeString(folder.resolve("station.toml"), STATION + keys);
    return Run.of(rows, "correct - --config " + file + options);
  }

  private static WeatherTransfer up(double riseM) {
    return new WeatherTransfer(new Site(35, 0), new Site(35, riseM));
  }

  @Test
  void dryAirFollowsTheStandardAtmospheresTable() {
    Weather moved = up(500).apply(new Weather(1013.25, 15, 0));
    assertThat(moved.pressureHpa()).isCloseTo(954.61, within(0.01));
    assertThat(moved.temperatureC()).isCloseTo(11.75, within(0.01));
    assertThat(up(-500).apply(new Weather(1013.25, 15, 0)).pressureHpa())
        .isCloseTo(1074.78, within(0.01));
  }

  @Test
  void aBareRefractivityDecaysAsBeanAndThayerTabulate() {
    Weather moved = up(300).apply(new Weather(1013.25, 15, 50, 313, Double.NaN));
    assertThat(moved.refractivityN()).isCloseTo(313 * Math.exp(-0.143859 * 0.3), within(0.001));
  }

  /** Saastamoinen's delay is 2.277 mm for each hPa, and the standard air has 3.6 hPa in 30 m. */
  @Test
  void aTowerLosesTheDelayOfTheAirBelowIt() throws IOException {
    // With no date there is no usual vapour aloft, so the air is dry throughout.
    String undated = "range_m,elevation_deg\n1e6,90\n";
    for (String delay : List.of("", " --zenith-delay-m 2.35")) {
      String options = AIR + delay + " --sensor ";
      Run ground = correct("height_m = 30", undated, options + "ground");
      Run tower = correct("height_m = 30", undated, options + "tower");
      assertThat(ground.only("range_correction_m") - tower.only("range_correction_m"))
          .isCloseTo(3.6 * 0.002277, within(2e-4));
    }
  }

  @Test
  void aHeightOnTheCommandLineSaysThatTheWeatherIsThere() throws IOException {
    String options = AIR + " --height-m 30 --sensor ";
    assertThat(correct("height_m = 30", ZENITH, options + "tower"))
        .isEqualTo(correct("height_m = 30", ZENITH, options + "ground"));
  }

  @Test
  void theIonosphereIsThatOverTheSensor() throws IOException {
    String options =
        AIR
            + " --frequency-mhz 400 --ionosphere "
            + Needs.shared("data/ionosphere/jplg3190.15i.gz");
    double ownM =
        correct("latitude_deg = 35.3", ZENITH, options + " --sensor 2").only("ionosphere_m");
    String there = " --latitude-deg 35.3 --longitude-deg 10 --height-m 0";
    assertThat(ownM)
        .isEqualTo(Run.of(ZENITH, "correct -" + options + there).only("ionosphere_m"))
        .isNotEqualTo(correct("", ZENITH, options + " --sensor 2").only("ionosphere_m"));
  }

  /** A sonde measures both ends. Tucson's desert air had no part in choosing the sigmas. */
  @Test
  void theAddedSigmaCoversWhatRealSoundingsFindAloft() throws IOException {
    int count = 0;
    int covered = 0;
    List<Path> files = List.of(Needs.shared("data/soundings/72274_Tucson_2019.txt.gz"));
    for (Sounding sounding : SoundingFiles.readAll(files, note -> {})) {
      Weather ground = sounding.surface();
      Sounding.Level level = sounding.levels().get(1);
      if (ground == null || Double.isNaN(level.humidityPct())) {
        continue;
      }
      double meanK = 273.15 + (ground.temperatureC() + level.temperatureC()) / 2;
      double riseM = 29.3 * meanK * Math.log(ground.pressureHpa() / level.pressureHpa());
      if (riseM < 500) {
        Weather real = new Weather(level.pressureHpa(), level.temperatureC(), level.humidityPct());
        double share = radioN(up(riseM).apply(ground)) / radioN(real) - 1;
        count++;
        covered += Math.abs(share) < 2 * 0.003 * Math.sqrt(riseM) ? 1 : 0;
      }
    }
    System.out.println(covered + " of " + count + " levels are within two sigma");
    assertThat(count).isGreaterThan(200);
    assertThat((double) covered / count).isGreaterThan(0.9);

    String low = "range_m,elevation_deg\n1e6,10\n";
    Run tower = correct("height_m = 100", low, AIR + " --sensor 2 --accuracy humidity_pct=0");
    assertThat(tower.only("elevation_sigma_deg") / tower.only("elevation_correction_deg"))
        .isCloseTo(0.003 * Math.sqrt(100), within(0.002));
  }

  /** This sonde starts at 345 m in an inversion, and finds 328 N-units in its first 100 m. */
  @Test
  void aSoundingServesFromTheSensorsHeightWithAWiderSigma() throws IOException {
    String station =
        STATION
            .replace("height_m = 0", "height_m = 345")
            .replace("= 35", "= 35.18")
            .replace("= 10", "= -97.44");
    Path file = Files.writeString(folder.resolve("norman.toml"), station + "height_m = 445");
    String sounding = " --sounding " + Needs.shared("data/soundings/OUN_2023052212.csv");
    Run run =
        Run.of(
            "sensor,range_m,elevation_deg\n1,1e6,90\n2,1e6,90\n",
            "correct - --config " + file + sounding);
    Table.Row ground = run.rows().get(0);
    Table.Row tower = run.rows().get(1);
    double addedM =
        Math.sqrt(
            Math.pow(tower.get("range_sigma_m"), 2) - Math.pow(ground.get("range_sigma_m"), 2));
    assertThat(addedM).isBetween(0.005, 0.02);
    assertThat(ground.get("range_correction_m") - tower.get("range_correction_m"))
        .isCloseTo(0.0328, within(0.005));
  }

  private static double radioN(Weather air) {
    double celsius = air.temperatureC();
    double vapourHpa = air.humidityPct() * 0.06112 * Math.exp(17.62 * celsius / (243.12 + celsius));
    return (77.6 * air.pressureHpa() + 3.73e5 * vapourHpa / air.temperatureK())
        / air.temperatureK();
  }

  @Test
  void checkRefusesAFarPlaceAndWarnsOfAnUnlikelyOne() throws IOException {
    assertThatThrownBy(() -> Stations.idle(STATION + "longitude_deg = -10\n"))
        .hasMessageContainingAll("16", "km from the station", "sign");
    assertThatThrownBy(() -> Stations.idle(STATION + "height_m = 600\n"))
        .hasMessageContaining("600.0 m above");
    String links =
        Stations.input("udp://127.0.0.1:0", "native") + Stations.output("tcp://127.0.0.1:0", "csv");
    Path file =
        Files.writeString(
            folder.resolve("s.toml"), STATION + "height_m = -30\nlatitude_deg = 35.2\n" + links);
    Run run = Run.of("", "check --config " + file);
    assertThat(run.out()).contains("+3.6 hPa");
    assertThat(run.err()).contains("not above the ground", "22.2");
  }
}
