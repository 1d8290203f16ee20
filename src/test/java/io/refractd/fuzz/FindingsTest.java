package io.refractd.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Sounding;
import io.refractd.daemon.journal.JournalBytes;
import io.refractd.format.file.sounding.SoundingFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user is told of the inputs that once went wrong. */
class FindingsTest {
  private static final Path INPUTS = Path.of("src/test/resources/fuzz");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "ionex, found-compress-header.Z, the packed file is cut off or damaged",
    "rinex-navigation, found-exponent.nav, is an exponent wrong?",
    "open-meteo, found-date.json, is not a time such as",
    "grib-listing, found-date.json, no real date and time",
    "climate, found-lost-point.climate, no air is like that of its level 2",
    "climate, found-lost-levels.climate, has lost some",
    "climate, found-line-name.climate, no line starts as",
    "sinex-tro, found-epoch.tro, it holds no usable weather",
    "layout, found-open-table.toml, layout: it cannot be read as TOML; is a bracket left open?"
  })
  void aRefusalSaysWhatIsWrong(String target, String name, String words) throws IOException {
    byte[] input = Files.readAllBytes(INPUTS.resolve(target).resolve(name));
    assertThat(Target.named(target).check(input, new Scratch(folder))).hasMessageContaining(words);
  }

  @Test
  void aSoundingKeepsItsLevelsAndLosesALatitudeOffTheEarth() throws IOException {
    List<String> notes = new ArrayList<>();
    List<Sounding> found =
        SoundingFiles.readAll(List.of(INPUTS.resolve("igra/found-latitude.txt")), notes::add);
    assertThat(found.get(0).origin().latitudeDeg()).isNaN();
    assertThat(notes).anyMatch(note -> note.contains("latitude_deg 831 is not between -90 and 90"));
  }

  @Test
  void aStartingDaemonReportsAnEntryThatMakesNoSense() throws IOException {
    byte[] segment = Files.readAllBytes(INPUTS.resolve("journal/found-unknown-quantity.journal"));
    Files.write(folder.resolve("0000000001.journal"), JournalBytes.sealed(segment));
    List<String> log = new ArrayList<>();
    JournalBytes.recover(folder, log::add);
    assertThat(log).anyMatch(line -> line.contains("an entry of weather makes no sense"));
  }
}
