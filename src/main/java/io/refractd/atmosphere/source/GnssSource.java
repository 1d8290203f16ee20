package io.refractd.atmosphere.source;

import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.InputFiles;
import io.refractd.format.file.ScratchFile;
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
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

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
  private static final long CURRENT_NS = TimeUnit.HOURS.toNanos(1);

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

  private final WeatherSeries series = new WeatherSeries(ScratchFile.NONE);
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
  public List<Contribution> contribute(Occasion occasion, Consumer<String> notes) {
    List<WeatherReading> readings = readings(occasion);
    if (!isCurrent(occasion, readings) && series.count() > 0) {
      notes.accept(
          occasion.time() == null
              ? "the GNSS files are not used: they need a time"
              : "the GNSS files have nothing within an hour, and count for less with age");
    }
    return readings.isEmpty()
        ? List.of()
        : List.of(new Contribution(KIND.key(), credit).withReadings(readings));
  }

  @Override
  public Standing standing(Knowledge known, Occasion now) {
    List<Entry> entries = new ArrayList<>();
    List<WeatherReading> readings = readings(known.occasion());
    boolean isCurrent = isCurrent(known.occasion(), readings);
    for (WeatherReading reading : readings) {
      boolean inUse = reading.equals(known.weather().get(reading.kind()));
      double value = Math.rint(1e6 * reading.value()) / 1e6;
      entries.add(
          new Entry(
              reading.kind().key(),
              "the gnss folder",
              value,
              reading.ageNs(known.occasion().nowNs(), 0) / 1e9,
              isCurrent,
              inUse,
              !inUse
                  ? "a live input outranks it"
                  : isCurrent ? "the only fresh source" : "it counts for less with age"));
    }
    return new Standing(entries, isCurrent ? null : LACK, List.of());
  }

  @Override
  public boolean followsTime() {
    return series.count() > 0;
  }

  private boolean isCurrent(Occasion occasion, List<WeatherReading> readings) {
    return readings.stream()
        .anyMatch(
            one ->
                one.ageNs(occasion.nowNs(), 0)
                        - (one.kind() == Quantity.ZENITH_DELAY ? series.delayAgeNs() : 0)
                    < CURRENT_NS);
  }

  private List<WeatherReading> readings(Occasion occasion) {
    QuantityValues values = new QuantityValues();
    series.fill(values, occasion.timeNs());
    return Quantity.GNSS.stream()
        .filter(values::has)
        .map(
            q ->
                new WeatherReading(
                    q, values.get(q), occasion.nowNs() - values.ageNs(q), 0, values.suspicion(q)))
        .toList();
  }
}
