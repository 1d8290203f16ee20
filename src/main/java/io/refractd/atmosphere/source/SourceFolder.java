package io.refractd.atmosphere.source;

import io.refractd.atmosphere.AirSource;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder whose files come, change and go. It keeps in memory those that are nearest to the
 * present, within a budget, and reads any other again when its turn comes. For one thread.
 *
 * @param <T> what is kept of one file
 */
public final class SourceFolder<T> {
  private static final long BUDGET_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 8);

  /** Even the least file counts for this much, which bounds how many a sample must look through. */
  private static final long LEAST_BYTES = 64 << 10;

  /** Of a folder with more, only the newest are looked at. */
  private static final int MOST_FILES = 4096;

  private record Saved(Path path, long timeMs) {}

  private final class Known {
    final Path path;
    final String stamp;
    @Nullable T content;
    long startNs;
    long endNs;
    long bytes;

    /** Why it could not be read, or null. It is tried again after 1, 2, 4 looks and so on. */
    @Nullable String fault;

    long looksSinceFault;

    Known(Path path, String stamp) {
      this.path = path;
      this.stamp = stamp;
    }

    double distanceNs(long timeNs) {
      return Math.max(0, Math.max((double) startNs - timeNs, (double) timeNs - endNs));
    }
  }

  private final SourceKind<T> kind;
  private final Path folder;
  private final SourceKind.Scope scope;
  private final Consumer<String> notes;

  /** The oldest first. */
  private List<Known> files = new ArrayList<>();

  private boolean changed;

  public SourceFolder(
      SourceKind<T> kind, Path folder, SourceKind.Scope scope, Consumer<String> notes) {
    this.kind = kind;
    this.folder = folder;
    this.scope = scope;
    this.notes = notes;
  }

  /** A file itself, or a folder's newest files that are not hidden, as they were saved. */
  static List<Path> oldestFirst(Path path, int most) throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    NavigableSet<Saved> newest =
        new TreeSet<>(Comparator.comparingLong(Saved::timeMs).thenComparing(Saved::path));
    try (DirectoryStream<Path> all = Files.newDirectoryStream(path, "[!.]*")) {
      for (Path file : all) {
        if (Files.isRegularFile(file)
            && newest.add(new Saved(file, file.toFile().lastModified()))
            && newest.size() > most) {
          newest.pollFirst();
        }
      }
    }
    return newest.stream().map(Saved::path).toList();
  }

  /** Follows the folder's changes. Returns the source if that has changed, and otherwise null. */
  public @Nullable AirSource look(long presentNs) throws IOException {
    Map<Path, Known> gone = new HashMap<>();
    files.forEach(file -> gone.put(file.path, file));
    List<Known> now = new ArrayList<>();
    List<Known> unread = new ArrayList<>();
    List<Path> paths = oldestFirst(folder, MOST_FILES);
    if (paths.size() == MOST_FILES && files.size() < MOST_FILES) {
      notes.accept(folder + ": only its newest " + MOST_FILES + " files are used; remove old ones");
    }
    for (Path path : paths) {
      BasicFileAttributes about = Files.readAttributes(path, BasicFileAttributes.class);
      String stamp =
          about.size()
              + " "
              + about.lastModifiedTime()
              + " "
              + about.fileKey()
              + " "
              + Files.isReadable(path);
      Known old = gone.get(path);
      Known file = old != null && old.stamp.equals(stamp) ? old : new Known(path, stamp);
      now.add(file);
      if (!gone.remove(path, file)
          || (file.fault != null && Long.bitCount(++file.looksSinceFault) == 1)) {
        unread.add(file);
      }
    }
    files = now;
    changed |= !gone.isEmpty();
    for (Known file : unread) {
      if (read(file, notes)) {
        notes.accept("read " + file.path);
        keepNearest(presentNs);
      }
    }
    keepNearest(presentNs).stream()
        .filter(file -> file.content == null)
        .forEach(file -> read(file, again -> {}));
    if (!changed) {
      return null;
    }
    changed = false;
    return kind.source()
        .apply(files.stream().flatMap(file -> Stream.ofNullable(file.content)).toList(), scope);
  }

  private boolean read(Known file, Consumer<String> remarks) {
    try {
      SourceKind.Holding<T> holding = kind.reader().read(file.path, scope, remarks);
      file.content = holding.content();
      file.startNs = holding.startNs();
      file.endNs = holding.endNs();
      file.bytes = Math.max(LEAST_BYTES, holding.bytes());
      file.fault = null;
      changed = true;
    } catch (IOException | RuntimeException e) {
      String fault = (e instanceof IOException ? "" : file.path + ": ") + MessageWording.cause(e);
      if (!fault.equals(file.fault)) {
        notes.accept(fault);
      }
      file.fault = fault;
    }
    return file.fault == null;
  }

  /** Lets go of what the budget has no room for, and gives the files that it has room for. */
  private List<Known> keepNearest(long presentNs) {
    List<Known> ranked = new ArrayList<>(files);
    ranked.removeIf(file -> file.bytes == 0 || file.fault != null);
    Collections.reverse(ranked);
    ranked.sort(Comparator.comparingDouble(file -> file.distanceNs(presentNs)));
    List<Known> kept = new ArrayList<>();
    long bytes = 0;
    for (Known file : ranked) {
      if (kept.isEmpty() || bytes + file.bytes <= BUDGET_BYTES) {
        kept.add(file);
        bytes += file.bytes;
      } else {
        changed |= file.content != null;
        file.content = null;
      }
    }
    return kept;
  }
}
