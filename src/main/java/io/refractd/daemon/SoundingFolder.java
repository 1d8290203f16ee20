package io.refractd.daemon;

import io.refractd.air.Sounding;
import io.refractd.daemon.engine.PreparedModels;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.format.file.sounding.SoundingFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/** The latest soundings of those in a watched folder. */
final class SoundingFolder implements FolderWatcher.Contents {
  /** A station's whole archive may be dropped in; only its end can matter. */
  private static final int MOST_KEPT = 64;

  private record Kept(Sounding sounding, Path file) {}

  private final Queue<Kept> kept =
      new PriorityQueue<>(
          Comparator.comparing((Kept one) -> Objects.requireNonNull(one.sounding().time())));
  private final PreparedModels models;

  SoundingFolder(PreparedModels models) {
    this.models = models;
  }

  @Override
  public void read(Path file, Consumer<String> notes) throws IOException {
    Instant saved = Files.getLastModifiedTime(file).toInstant();
    SoundingFiles.read(
        file,
        found -> {
          kept.add(new Kept(found.time() == null ? found.at(saved) : found, file));
          if (kept.size() > MOST_KEPT) {
            kept.remove();
          }
        },
        notes);
  }

  @Override
  public void withdraw(Path file) {
    kept.removeIf(one -> one.file().equals(file));
  }

  @Override
  public void publish() {
    models.offer(new SoundingCatalogue(kept.stream().map(Kept::sounding).toList()));
  }
}
