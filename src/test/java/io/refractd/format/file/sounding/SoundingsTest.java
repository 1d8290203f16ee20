package io.refractd.format.file.sounding;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.source.SoundingSource;
import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoundingsTest {
  private static final String HEADER =
      "#XXM00012345 2020 06 01 12 1105 %4d ncdc-gts ncdc-gts  450000   100000\n";
  private static final String TABLE =
      "pressure_hpa,temperature_c,dew_point_c\n1000,20,10\n850,10,0\n500,-15,-30\n200,-55,-70\n";
  @TempDir Path directory;
  private final List<String> notes = new ArrayList<>();

  private List<Sounding> read(byte[] bytes) throws IOException {
    List<Sounding> found = new ArrayList<>();
    SoundingFiles.read(Files.write(directory.resolve("s"), bytes), found::add, notes::add);
    return found;
  }

  private static String level(int type, int pascals, int tenthsC, int depression) {
    return String.format(
        Locale.ROOT,
        "%2d -9999 %6d -9999 %5d -9999 %5d -9999 -9999 \n",
        type,
        pascals,
        tenthsC,
        depression);
  }

  @Test
  void missingCodesAreAbsentAndACutOffRecordIsReported() throws IOException {
    String whole =
        String.format(Locale.ROOT, HEADER, 3)
            + level(21, 100_000, 200, 0)
            + level(10, 85_000, -4, -9999)
            + level(10, 50_000, -123, -8888);
    List<Sounding> found =
        read((whole + whole.replace("06 01", "06 02").substring(0, 150)).getBytes(UTF_8));
    assertThat(found).hasSize(1);
    assertThat(found.get(0).levels())
        .containsExactly(
            new Sounding.Level(1000, 20, 100),
            new Sounding.Level(850, -0.4, NaN),
            new Sounding.Level(500, -12.3, NaN));
    assertThat(found.get(0).origin().latitudeDeg()).isEqualTo(45);
    assertThat(notes).singleElement().asString().contains("s:5", "cut off");
  }

  @Test
  void aPressureThatRepeatsOrRisesIsPassedOver() throws IOException {
    String text =
        "pressure_hpa,temperature_c,humidity_pct\n1000,15,50\n200,-50,5\n"
            + "181.0,-51,5\n"
            + "181.0,-52,5\n"
            + "181.1,-52,5\n"
            + "150,-55,5\n";
    assertThat(read(text.getBytes(UTF_8)).get(0).levels())
        .extracting(Sounding.Level::pressureHpa)
        .containsExactly(1000.0, 200.0, 181.0, 150.0);
  }

  @Test
  void aSoundingWithoutHumidityIsNotTakenForDryAir() throws IOException {
    Sounding sounding =
        read("pressure_hpa,temperature_c,dew_point_c\n1000,20,10\n850,10,\n500,-15,\n200,-55,\n"
                .getBytes(UTF_8))
            .get(0);
    RayTrace model = RayTrace.surface(SiteFit.builtIn());
    Conditions air = Conditions.radar(new Site(45, 100), sounding.surface());
    assertThat(model.profile(air.at(null, sounding)).zenithDelayM())
        .isCloseTo(model.profile(air).zenithDelayM(), within(0.01))
        .isGreaterThan(2.277 + 0.07);
    List<String> remarks = new ArrayList<>();
    new SoundingSource(List.of(sounding))
        .contribute(new Occasion("", air.site(), null, 0, 0, true), remarks::add);
    assertThat(remarks).anyMatch(remark -> remark.contains("climate's vapour"));
  }

  @Test
  void packedFilesReadAsPlainOnesDo() throws IOException {
    ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(gzipped);
        ZipOutputStream zip = new ZipOutputStream(zipped)) {
      gzip.write(TABLE.getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry("a.csv"));
      zip.write(TABLE.getBytes(UTF_8));
    }
    List<Sounding.Level> plain = read(TABLE.getBytes(UTF_8)).get(0).levels();
    assertThat(plain.get(0).humidityPct()).isCloseTo(52.5, within(0.1));
    assertThat(read(gzipped.toByteArray()).get(0).levels()).isEqualTo(plain);
    assertThat(read(zipped.toByteArray()).get(0).levels()).isEqualTo(plain);
    assertThatThrownBy(() -> read("hello\n".getBytes(UTF_8))).hasMessageContaining("not IGRA v2");
  }

  @Test
  void aSoundingIsChosenByDistance() throws IOException {
    List<Sounding.Level> levels = read(TABLE.getBytes(UTF_8)).get(0).levels();
    Sounding west = new Sounding(new Sounding.Origin("west", 60, 176, 0), null, true, levels);
    Sounding east = new Sounding(new Sounding.Origin("east", 61, -179, 0), null, true, levels);
    SoundingSource both = new SoundingSource(List.of(west, east));
    assertThat(both.nearest("", 60, 180, null)).isSameAs(east);
    assertThat(both.nearest("", 60, 171, null)).as("278 km away").isSameAs(west);
    assertThat(both.nearest("", 60, 169, null)).as("389 km away").isNull();
    assertThat(both.nearest("", 60, Double.NaN, null)).isSameAs(west);
  }

  @Test
  void aSampleGetsTheNearestSoundingWithinAWeek() throws IOException {
    Sounding any = read(TABLE.getBytes(UTF_8)).get(0);
    Instant noon = Instant.parse("2020-06-01T12:00:00Z");
    SoundingSource both =
        new SoundingSource(List.of(any.at(noon), any.at(noon.plusSeconds(43_200))));
    assertThat(both.nearest("", 45, NaN, noon.minus(Duration.ofDays(7)))).isNull();
    assertThat(both.nearest("", 45, NaN, noon.minusSeconds(86_400)).time()).isEqualTo(noon);
    assertThat(both.nearest("", 45, NaN, noon.plusSeconds(21_000)).time()).isEqualTo(noon);
    assertThat(both.nearest("", 45, NaN, noon.plusSeconds(22_200)).time()).isAfter(noon);
    assertThat(both.nearest("", 45, NaN, noon.plus(Duration.ofDays(9)))).isNull();
  }

  @Test
  void aLevelAloftNeverPassesForALostSurface() throws IOException {
    assertThat(read(TABLE.getBytes(UTF_8)).get(0).surface()).isNotNull();
    for (String lost : List.of("", "about 1000")) {
      assertThat(read(TABLE.replace("1000", lost).getBytes(UTF_8)).get(0).surface()).isNull();
    }
  }

  @Test
  void aReceiversPressuresAreBuiltFromItsHeights() throws IOException {
    Path log = Needs.shared("data/more/20210406-023652_R5140539_RS41_403800_sonde.log");
    Sounding heard = read(Files.readAllBytes(log)).get(0);
    // The weather service has 262.1 hPa at the log's last height.
    assertThat(heard.topHpa()).isCloseTo(262.1, within(4.0));
    assertThat(heard.isFromGround()).isFalse();
    assertThat(notes).isEmpty();
  }

  @Test
  void anOddFileIsCutShortBeforeItFillsTheHeap() throws IOException {
    byte[] wide = ("x".repeat(60_000) + "\n").repeat(5).concat(TABLE).getBytes(UTF_8);
    assertThatThrownBy(() -> read(wide)).hasMessageContaining("not IGRA v2");
    byte[] tall = (TABLE + "100,-60,-80\n".repeat(30_000)).getBytes(UTF_8);
    assertThat(read(tall)).hasSize(1);
    assertThat(notes).anyMatch(note -> note.contains("over 30000 levels"));
  }
}
