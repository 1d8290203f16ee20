package io.refractd.format.file;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.utils.BoundedSeekableByteChannelInputStream;

/**
 * Bytes that can be read more than once, and at several places at a time. A range's weather and
 * angles may come long after it, and looking ahead in the file keeps them out of the heap.
 */
public final class RereadableInput implements Closeable {
  private static final int MOST_HELD_BYTES = 3 << 20;

  private final FileChannel channel;
  private final List<ScratchFile> scratches = new ArrayList<>();

  private RereadableInput(FileChannel channel) {
    this.channel = channel;
  }

  /** Opens a file, which may be packed or a pipe. */
  public static RereadableInput of(Path file) throws IOException {
    if (InputFiles.isPlain(file)) {
      return new RereadableInput(FileChannel.open(file));
    }
    try (InputStream in = InputFiles.open(file)) {
      return copyOf(in);
    }
  }

  /** Copies a stream to a temporary file, which is deleted on closing. */
  public static RereadableInput copyOf(InputStream in) throws IOException {
    FileChannel channel = ScratchFile.temporary();
    try {
      in.transferTo(Channels.newOutputStream(channel));
    } catch (IOException | IllegalArgumentException e) {
      channel.close();
      throw e;
    }
    return new RereadableInput(channel);
  }

  /** A stream from the start. It needs no closing. */
  public InputStream bytes() {
    return new BufferedInputStream(
        new BoundedSeekableByteChannelInputStream(0, Long.MAX_VALUE, channel));
  }

  /** A new place for what one thread gathers from it. It is closed with the input. */
  public ScratchFile newScratch() {
    ScratchFile scratch = new ScratchFile(MOST_HELD_BYTES);
    scratches.add(scratch);
    return scratch;
  }

  public AsciiLines text() throws IOException {
    return new AsciiLines(bytes());
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      for (ScratchFile scratch : scratches) {
        scratch.close();
      }
    }
  }
}
