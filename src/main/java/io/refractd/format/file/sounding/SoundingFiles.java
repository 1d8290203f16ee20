package io.refractd.format.file.sounding;

import static io.refractd.support.text.MessageWording.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.air.Sounding;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.InputFiles;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Reads soundings in any of their formats, plain, gzipped or zipped, knowing each by content. */
public final class SoundingFiles {
  private static final int MOST_TITLE_LINES = 200;
  private static final int MOST_TITLE_CHARS = 200_000;
  private static final int HEAD_BYTES = 256;

  private SoundingFiles() {}

  /** A file itself, or the files in a folder that are not hidden, by name. */
  public static List<Path> list(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> files = Files.list(path)) {
      return files
          .filter(f -> Files.isRegularFile(f) && !f.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    }
  }

  /**
   * Streams a file's soundings.
   *
   * @param notes hears of each one that is left out, and why
   * @throws IOException if the file gives none, with a message for the user
   */
  public static void read(Path file, Consumer<Sounding> found, Consumer<String> notes)
      throws IOException {
    SoundingBuilder builder = new SoundingBuilder(file.toString(), found, notes);
    try (InputStream in = InputFiles.open(file)) {
      if (head(in).startsWith("PK")) {
        ZipInputStream zip = new ZipInputStream(in, ISO_8859_1);
        for (ZipEntry entry = next(zip); entry != null; entry = next(zip)) {
          if (!entry.isDirectory() && !entry.getName().matches("(.*/)?(\\.|__MACOSX).*")) {
            readOne(new BufferedInputStream(zip), builder);
          }
        }
      } else {
        readOne(in, builder);
      }
    } catch (IOException | IllegalArgumentException e) {
      String message = file + ": " + MessageWording.cause(e);
      if (builder.count() == 0) {
        throw new IOException(message, e);
      }
      notes.accept(message + "; the soundings before that are kept");
    }
    builder.end();
    if (builder.count() == 0) {
      throw new IOException(file + ": it holds no usable sounding");
    }
  }

  /** Reads files and folders. A file within a folder that gives nothing is only noted. */
  public static List<Sounding> readAll(List<Path> paths, Consumer<String> notes)
      throws IOException {
    List<Sounding> found = new ArrayList<>();
    for (Path path : paths) {
      for (Path file : list(path)) {
        try {
          read(file, found::add, notes);
        } catch (IOException e) {
          if (file.equals(path)) {
            throw e;
          }
          notes.accept(MessageWording.cause(e));
        }
      }
    }
    return found;
  }

  private static @Nullable ZipEntry next(ZipInputStream zip) throws IOException {
    try {
      return zip.getNextEntry();
    } catch (IllegalArgumentException e) {
      throw new IOException("the packed file is cut off or damaged", e);
    }
  }

  private static String head(InputStream in) throws IOException {
    in.mark(HEAD_BYTES);
    String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    in.reset();
    return head;
  }

  private static void readOne(InputStream in, SoundingBuilder builder) throws IOException {
    if (BufrReader.isStart(head(in))) {
      BufrReader.read(in, builder);
      return;
    }
    LineReader lines = new LineReader(TextDecoding.reader(in));
    List<String> head = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      head.add(line);
      if (IgraReader.isHeader(line)
          || WyomingListReader.isStart(line)
          || ReceiverLogReader.isHeader(line)
          || CsvSoundingReader.isHeader(line)) {
        lines.giveBack(head);
        if (IgraReader.isHeader(line)) {
          IgraReader.read(lines, builder);
        } else if (WyomingListReader.isStart(line)) {
          WyomingListReader.read(lines, builder);
        } else if (ReceiverLogReader.isHeader(line)) {
          ReceiverLogReader.read(lines, builder);
        } else {
          CsvSoundingReader.read(CsvFile.open(lines), builder);
        }
        return;
      }
      if (head.size() > MOST_TITLE_LINES
          || head.stream().mapToInt(String::length).sum() > MOST_TITLE_CHARS) {
        break;
      }
    }
    throw new IllegalArgumentException(
        "not IGRA v2, BUFR, a Wyoming list, a receiver's log or a CSV with pressure_hpa and"
            + " temperature_c; it starts "
            + quote(String.join(" ", head).strip()));
  }
}
