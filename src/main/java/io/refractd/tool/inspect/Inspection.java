package io.refractd.tool.inspect;

import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.format.file.InputFiles;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Decoder;
import io.refractd.station.Endpoint;
import io.refractd.support.log.Log;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.Timestamps;
import io.refractd.tool.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One run of {@code inspect}. Each method says whether all that it read made sense. */
public final class Inspection {
  private static final int MOST_WAITING_READS = 1 << 16;

  private final Terminal terminal;
  private final @Nullable RecordListing listing;
  private final ByteArrayOutputStream start = new ByteArrayOutputStream();
  private long nearNs;

  /**
   * Gets ready to list records, or with no layout to suggest one.
   *
   * @param count how many records to show
   */
  public Inspection(Terminal terminal, @Nullable RecordLayout layout, long count) {
    this.terminal = terminal;
    listing =
        layout == null ? null : new RecordListing(layout, () -> nearNs, count, terminal::println);
  }

  /** Reads all of a file, or of standard input. The date is that of its records. */
  public boolean capture(String file, @Nullable LocalDate date) throws IOException {
    nearNs = date == null ? 0 : DayTime.middleNs(date);
    try (InputStream in = InputFiles.open(file, terminal.in())) {
      byte[] bytes = new byte[8192];
      for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
        keep(bytes, count);
        if (listing != null) {
          listing.framer().readStored(bytes, count);
        } else if (start.size() == RecordGuess.MOST_BYTES) {
          break;
        }
      }
    } catch (IOException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
    return finish(true);
  }

  /**
   * Opens an input as the daemon would, and reads until enough is shown or the time is up.
   *
   * @param save a new file for the bytes as they come, or null
   */
  public boolean live(String url, double seconds, @Nullable Path save) throws IOException {
    if (save != null && Files.exists(save)) {
      throw new IOException(save + " is there already");
    }
    BlockingQueue<byte[]> reads = new LinkedBlockingQueue<>(MOST_WAITING_READS);
    try (Log log = new Log(terminal::say);
        SocketLoop loop = new SocketLoop("refractd-inspect")) {
      LinkState link = new LinkState(Endpoint.parse(url), log);
      InputTransport input =
          InputTransport.open(link, loop, () -> new Forwarder(reads), true, null);
      try (input;
          OutputStream saved =
              save == null
                  ? OutputStream.nullOutputStream()
                  : Files.newOutputStream(save, StandardOpenOption.CREATE_NEW)) {
        log.announce("reading " + link.url());
        long endNs = System.nanoTime() + Math.round(seconds * 1e9);
        while (endNs - System.nanoTime() > 0 && (save != null || !hasEnough())) {
          byte[] read = reads.poll(endNs - System.nanoTime(), TimeUnit.NANOSECONDS);
          if (read != null) {
            saved.write(read);
            keep(read, read.length);
            nearNs = Timestamps.nowNs();
            if (listing != null) {
              listing.framer().read(read, 0, read.length, 0);
            }
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    return finish(false);
  }

  private boolean hasEnough() {
    return listing == null ? start.size() == RecordGuess.MOST_BYTES : listing.isFull();
  }

  private void keep(byte[] bytes, int count) {
    start.write(bytes, 0, Math.min(count, RecordGuess.MOST_BYTES - start.size()));
  }

  private boolean finish(boolean isWhole) {
    if (start.size() == 0) {
      terminal.say("no bytes came");
      return false;
    } else if (listing == null) {
      return suggest();
    }
    int unfinished = listing.framer().end().length;
    boolean clean = listing.finish(isWhole ? unfinished : 0);
    if (!listing.hasFoundAny()) {
      terminal.println("No record fits the layout. The bytes themselves suggest this:");
      suggest();
    }
    return clean;
  }

  private boolean suggest() {
    Optional<List<String>> lines = RecordGuess.of(start.toByteArray());
    lines.ifPresentOrElse(
        found -> found.forEach(terminal::println),
        () ->
            terminal.say(
                "nothing repeats at a fixed length in these %d bytes: are there 6 records or more, and are the baud and the framing right?"
                    .formatted(start.size())));
    return lines.isPresent();
  }

  /** Hands each read to the thread that prints. */
  private record Forwarder(BlockingQueue<byte[]> reads) implements Decoder {
    @Override
    public void decode(byte[] bytes, int offset, int length) {
      try {
        reads.offer(Arrays.copyOfRange(bytes, offset, offset + length), 1, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public boolean end() {
      return false;
    }
  }
}
