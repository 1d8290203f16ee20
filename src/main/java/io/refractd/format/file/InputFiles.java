package io.refractd.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import org.apache.commons.compress.utils.InputStreamStatistics;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * Opens files and pipes for every reader, unpacked if gzip or compress packed them. Each stream
 * supports marks. Damage to a packed one is an {@link IllegalArgumentException}, like any other.
 */
public final class InputFiles {
  private static final int MAGIC_BYTES = 4;
  private static final int COMPRESS_TABLE_KB = 1024;
  private static final long FREE_BYTES = 64L << 20;
  private static final int LARGEST_RATIO = 200;
  private static final int MOST_WHOLE_BYTES = 8 << 20;

  private InputFiles() {}

  /**
   * Parses a small text file, or standard input if the name is a dash, and names it in any error.
   */
  public static <T> T readWhole(
      String name, InputStream standardInput, IOFunction<String, T> parser) throws IOException {
    try (InputStream in = open(name, standardInput)) {
      return parser.apply(TextDecoding.read(in, MOST_WHOLE_BYTES, TextDecoding.encodingOr(UTF_8)));
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(name + ": " + MessageWording.cause(e), e);
    }
  }

  /** Opens a file, or standard input if the name is a dash. */
  public static InputStream open(String name, InputStream standardInput) throws IOException {
    return name.equals("-") ? unpacked(standardInput) : open(Path.of(name));
  }

  public static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("it is a directory");
    }
    // The stream of Files has the clearer errors, but cannot say how much a pipe holds.
    boolean isPipe = Files.isReadable(file) && !Files.isRegularFile(file);
    InputStream in = isPipe ? new FileInputStream(file.toFile()) : Files.newInputStream(file);
    try {
      return unpacked(in);
    } catch (IOException | IllegalArgumentException e) {
      in.close();
      throw e;
    }
  }

  /** Whether a file can be read where it lies, being neither packed nor a pipe. */
  public static boolean isPlain(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = open(file)) {
      return !(in instanceof Unpacked);
    }
  }

  /** The stream's bytes, unpacked if need be. */
  public static InputStream unpacked(InputStream source) throws IOException {
    InputStream in =
        new BufferedInputStream(source, 1 << 16) {
          // A decoder asks after each 8 kB, and asking a file takes two system calls.
          @Override
          public synchronized int available() throws IOException {
            return pos < count ? count - pos : super.available();
          }
        };
    in.mark(MAGIC_BYTES);
    byte[] magic = in.readNBytes(MAGIC_BYTES);
    in.reset();
    try {
      if (GzipCompressorInputStream.matches(magic, magic.length)) {
        return new Unpacked(
            GzipCompressorInputStream.builder()
                .setInputStream(in)
                .setDecompressConcatenated(true)
                .get());
      }
      return ZCompressorInputStream.matches(magic, magic.length)
          ? new Unpacked(new ZCompressorInputStream(in, COMPRESS_TABLE_KB))
          : in;
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(e);
    }
  }

  private static IllegalArgumentException damaged(Exception cause) {
    return new IllegalArgumentException("the packed file is cut off or damaged", cause);
  }

  /** Refuses a file that expands far more than real data does. */
  private static final class Unpacked extends BufferedInputStream {
    <T extends InputStream & InputStreamStatistics> Unpacked(T packed) {
      super(
          new ProxyInputStream(packed) {
            @Override
            protected void afterRead(int count) {
              long mostBytes = Math.max(FREE_BYTES, LARGEST_RATIO * packed.getCompressedCount());
              if (packed.getUncompressedCount() > mostBytes) {
                throw new IllegalArgumentException(
                    "it unpacks to over %s times its size; if that is right, unpack it first"
                        .formatted(LARGEST_RATIO));
              }
            }

            @Override
            protected void handleIOException(IOException e) {
              throw damaged(e);
            }
          });
    }
  }
}
