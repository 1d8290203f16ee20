package io.refractd.daemon;

import io.refractd.daemon.engine.LiveIonosphere;
import io.refractd.format.file.ionosphere.IonosphereFile;
import io.refractd.sample.frame.IonosphereSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The latest maps and broadcast models of those in a watched folder. */
final class IonosphereFolder implements FolderWatcher.Contents {
  /** Of each kind. Older ones cannot serve a live sample. */
  private static final int MOST_KEPT = 12;

  /** Best first. Of two for the same days, the one that came later is used. */
  private final List<IonosphereSource> kept = new ArrayList<>();

  private final LiveIonosphere ionosphere;

  IonosphereFolder(LiveIonosphere ionosphere) {
    this.ionosphere = ionosphere;
  }

  @Override
  public void read(Path file, Consumer<String> notes) throws IOException {
    IonosphereSource source = IonosphereFile.read(file);
    kept.add(0, source);
    kept.sort(IonosphereSource.BEST_FIRST);
    kept.removeAll(
        kept.stream()
            .filter(other -> other.isBroadcast() == source.isBroadcast())
            .skip(MOST_KEPT)
            .toList());
  }

  @Override
  public void withdraw(Path file) {
    kept.removeIf(source -> source.name().equals(file.toString()));
  }

  @Override
  public void publish() {
    ionosphere.offer(List.copyOf(kept));
  }
}
