package io.refractd.atmosphere.source;

import io.refractd.air.Site;
import io.refractd.atmosphere.AirSource;
import io.refractd.format.file.gnss.GnssRequest;
import io.refractd.sample.Sensor;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A kind of file about the air, and the source that such files make.
 *
 * @param key names its folder in the station file, the status and the metrics
 * @param option names its files on a command line
 * @param needsLongitude whether its files cover an area, in which the site must be found
 * @param source makes the source from what the files hold; of two alike, it prefers the later
 * @param <T> what is kept of one file
 */
public record SourceKind<T>(
    String key,
    String option,
    String help,
    boolean needsLongitude,
    Reader<T> reader,
    BiFunction<List<T>, Scope, AirSource> source) {

  /**
   * Whom the files are read for.
   *
   * @param gnss the station to take from a GNSS file, and what is known of the site
   * @param watchedSite a daemon's site, and the only one that will be asked about; else null
   * @param watchedSensors that site, and the places of its sensors; else none
   * @param inStationFolder whether files were put there as they came, so that their times date them
   */
  public record Scope(
      GnssRequest gnss,
      @Nullable Site watchedSite,
      List<Site> watchedSensors,
      boolean inStationFolder) {
    public static Scope watching(Site site, String gnssStation, Sensor... sensors) {
      return new Scope(
          new GnssRequest(gnssStation, site.latitudeDeg(), site.longitudeDeg(), site.heightM()),
          site,
          Stream.concat(Stream.of(site), Stream.of(sensors).map(one -> one.siteAt(site)))
              .distinct()
              .toList(),
          true);
    }
  }

  /** What is kept of a file, the times that it is about, and roughly the memory that it takes. */
  record Holding<T>(T content, long startNs, long endNs, long bytes) {}

  /** Reads one file, or throws with a message for the user. */
  interface Reader<T> {
    Holding<T> read(Path file, Scope scope, Consumer<String> notes) throws IOException;
  }

  /** The source with no files. */
  public AirSource empty(Scope scope) {
    return source.apply(List.of(), scope);
  }

  /** Reads files and folders, once. A file within a folder that gives nothing is only noted. */
  public AirSource read(List<Path> paths, Scope scope, Consumer<String> notes) throws IOException {
    List<T> contents = new ArrayList<>();
    for (Path path : paths) {
      List<Path> files = SourceFolder.oldestFirst(path, Integer.MAX_VALUE);
      if (files.isEmpty()) {
        notes.accept(path + ": the folder holds no " + key.replace('_', ' '));
      }
      for (Path file : files) {
        try {
          contents.add(reader.read(file, scope, notes).content());
        } catch (IOException e) {
          if (file.equals(path)) {
            throw e;
          }
          notes.accept(MessageWording.cause(e));
        }
      }
    }
    return source.apply(contents, scope);
  }
}
