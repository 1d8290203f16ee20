package io.refractd.format.file;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Unpacks gzip, and refuses a file that expands far more than real data does. */
public final class Gzip extends GZIPInputStream {
  private static final long FREE_BYTES = 64L << 20;
  private static final int LARGEST_RATIO = 200;

  private long packedBytes;
  private long unpackedBytes;

  private Gzip(InputStream packed) throws IOException {
    super(packed, 1 << 13);
  }

  /** The stream's bytes, unpacked if they start as gzip does. */
  public static InputStream unpacked(InputStream source) throws IOException {
    InputStream in = new BufferedInputStream(source);
    in.mark(2);
    int magic = in.read() | (in.read() << 8);
    in.reset();
    if (magic == 0x9d1f) {
      throw new IllegalArgumentException("it is packed by compress (.Z); unpack it with gunzip");
    }
    try {
      return magic == GZIP_MAGIC ? new Gzip(in) : in;
    } catch (EOFException e) {
      throw cutOff(e);
    }
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    packedBytes += len;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      int count = super.read(bytes, offset, length);
      unpackedBytes += Math.max(0, count);
      if (unpackedBytes > Math.max(FREE_BYTES, LARGEST_RATIO * packedBytes)) {
        throw new IllegalArgumentException(
            "it unpacks to over %s times its size; if that is right, unpack it first"
                .formatted(LARGEST_RATIO));
      }
      return count;
    } catch (EOFException | java.util.zip.ZipException e) {
      throw cutOff(e);
    }
  }

  private static IllegalArgumentException cutOff(IOException cause) {
    return new IllegalArgumentException("the gzip file is cut off or damaged", cause);
  }
}
