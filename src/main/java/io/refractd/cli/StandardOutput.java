package io.refractd.cli;

import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.commons.io.output.ProxyOutputStream;
import org.jspecify.annotations.Nullable;

/** Remembers a failed write, since a printer or another thread may not pass it on. */
final class StandardOutput extends ProxyOutputStream {
  private volatile @Nullable IOException failure;

  StandardOutput(OutputStream out) {
    super(out);
  }

  @Nullable IOException failure() {
    return failure;
  }

  /** Whether the reader, such as head, merely has all that it wants. */
  static boolean isBrokenPipe(@Nullable Throwable error) {
    return error instanceof IOException && MessageWording.cause(error).equals("Broken pipe");
  }

  @Override
  protected void handleIOException(IOException cause) throws IOException {
    if (isBrokenPipe(cause)) {
      throw cause;
    }
    IOException named = new IOException("standard output: " + MessageWording.cause(cause), cause);
    failure = named;
    throw named;
  }
}
