package io.refractd.atmosphere.source;

import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.InputFiles;
import io.refractd.format.file.WeatherSeries;
import io.refractd.format.file.gnss.TroposphereFile;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One station's zenith delays and gradients, from SINEX_TRO files. */
final class GnssSource implements AirSource {
  static final SourceKind<Solution> KIND =
      new SourceKind<>(
          "gnss",
          "--gnss",
          "SINEX_TRO files of zenith delays and gradients",
          false,
          GnssSource::read,
          GnssSource::new);

  /** Of each file in a daemon's folder. Earlier epochs cannot serve a live sample. */
  private static final int MOST_LIVE_EPOCHS = 3000;

  private static final int EPOCH_BYTES = 400;
  private static final String LACK = "its files have nothing for the station within an hour";

  /** One file's epochs. */
  record Solution(List<QuantityValues> epochs, FileRemarks remarks) {}

  private record Notes(Path file, Consumer<String> notes) implements FileRemarks {
    @Override
    public void complain(long line, String cause) {
      notes.accept(file + (line > 0 ? ":" + line : "") + ": " + cause);
    }

    @Override
    public void warn(long line, String text) {
      complain(line, text);
    }
  }

  private final WeatherSeries series = new WeatherSeries();
  private final String credit;

  private GnssSource(List<Solution> files, SourceKind.Scope scope) {
    files.forEach(file -> file.epochs().forEach(epoch -> series.add(epoch, file.remarks())));
    series.screen(files.isEmpty() ? FileRemarks.IGNORED : files.get(files.size() - 1).remarks());
    credit =
        ("the GNSS files "
                + (scope.gnss().station().isEmpty() ? "" : "of " + scope.gnss().station()))
            .strip();
  }

  private static SourceKind.Holding<Solution> read(
      Path file, SourceKind.Scope scope, Consumer<String> notes) throws IOException {
    FileRemarks remarks = new Notes(file, notes);
    try (InputStream in = InputFiles.open(file)) {
      List<QuantityValues> all = TroposphereFile.read(in, scope.gnss(), remarks);
      int skipped = scope.watchedSite() == null ? 0 : Math.max(0, all.size() - MOST_LIVE_EPOCHS);
      List<QuantityValues> kept = all.stream().skip(skipped).toList();
      LongSummaryStatistics timesNs =
          kept.stream().mapToLong(QuantityValues::timeNs).summaryStatistics();
      return new SourceKind.Holding<>(
          new Solution(kept, remarks),
          timesNs.getMin(),
          timesNs.getMax(),
          (long) EPOCH_BYTES * kept.size());
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }

  @Override
  public @Nullable Contribution contribute(Occasion occasion, Consumer<String> notes) {
    List<WeatherReading> readings = readings(occasion);
    if (readings.isEmpty() && series.count() > 0) {
      notes.accept(
          occasion.time() == null
              ? "the GNSS files are not used: they need a time"
              : "the GNSS files have nothing within an hour");
    }
    return readings.isEmpty() ? null : new Contribution(KIND.key(), credit).withReadings(readings);
  }

  @Override
  public Standing standing(Knowledge known, Occasion now) {
    List<Entry> entries = new ArrayList<>();
    for (WeatherReading reading : readings(known.occasion())) {
      boolean inUse = reading.equals(known.weather().get(reading.kind()));
      double value = Math.rint(1e6 * reading.value()) / 1e6;
      entries.add(
          new Entry(
              reading.kind().key(),
              "the gnss folder",
              value,
              0,
              true,
              inUse,
              inUse ? "the only fresh source" : "a live input outranks it"));
    }
    return new Standing(entries, entries.isEmpty() ? LACK : null, List.of());
  }

  @Override
  public boolean followsTime() {
    return series.count() > 0;
  }

  private List<WeatherReading> readings(Occasion occasion) {
    QuantityValues values = new QuantityValues();
    series.fill(values, occasion.timeNs());
    return Quantity.GNSS.stream()
        .filter(values::has)
        .map(q -> new WeatherReading(q, values.get(q), occasion.nowNs(), 0, values.suspicion(q)))
        .toList();
  }
}
