package io.refractd.daemon;

import io.refractd.air.Site;
import io.refractd.daemon.engine.PreparedModels;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.InputFiles;
import io.refractd.format.file.WeatherSeries;
import io.refractd.format.file.gnss.GnssRequest;
import io.refractd.format.file.gnss.TroposphereFile;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One station's zenith delays and gradients, from the SINEX_TRO files in a watched folder. */
final class GnssFolder implements FolderWatcher.Contents {
  /** Of each file. Earlier epochs cannot serve a live sample. */
  private static final int MOST_EPOCHS = 600;

  private static final int MOST_FILES = 16;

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

  /** In the order of reading, so that a later solution for an epoch replaces an earlier one. */
  private final Map<Path, List<QuantityValues>> kept = new LinkedHashMap<>();

  private final GnssRequest request;
  private final PreparedModels models;
  private FileRemarks remarks = FileRemarks.IGNORED;

  GnssFolder(String station, Site site, PreparedModels models) {
    request = new GnssRequest(station, site.latitudeDeg(), site.longitudeDeg(), site.heightM());
    this.models = models;
  }

  @Override
  public void read(Path file, Consumer<String> notes) throws IOException {
    remarks = new Notes(file, notes);
    try (InputStream in = InputFiles.open(file)) {
      List<QuantityValues> all = TroposphereFile.read(in, request, remarks);
      kept.put(file, all.stream().skip(Math.max(0, all.size() - MOST_EPOCHS)).toList());
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
    if (kept.size() > MOST_FILES) {
      kept.keySet().stream().min(Comparator.comparingLong(this::endNs)).ifPresent(kept::remove);
    }
  }

  @Override
  public void withdraw(Path file) {
    kept.remove(file);
  }

  @Override
  public void publish() {
    WeatherSeries series = new WeatherSeries();
    kept.values().forEach(readings -> readings.forEach(one -> series.add(one, remarks)));
    series.screen(remarks);
    models.offer(series);
  }

  private long endNs(Path file) {
    return kept.getOrDefault(file, List.of()).stream()
        .mapToLong(QuantityValues::timeNs)
        .max()
        .orElse(0);
  }
}
