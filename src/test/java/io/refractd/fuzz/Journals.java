package io.refractd.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.daemon.journal.JournalBytes;
import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.utdf.UtdfEncoder;
import io.refractd.format.wire.json.JsonEncoder;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.replay.Replay;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;

/** The target for a journal's segment, as {@code replay} and a starting daemon read it. */
final class Journals {
  private static final Replay.Selection ALL =
      new Replay.Selection(Long.MIN_VALUE, Long.MAX_VALUE, 0, 0, Long.MAX_VALUE, List.of());

  private Journals() {}

  static void segment(byte[] bytes, Scratch scratch) throws IOException {
    scratch.file("0000000001.journal", JournalBytes.sealed(bytes));
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            new PrintStream(err, true, UTF_8));
    try (Replay replay = new Replay(scratch.folder(), ALL, terminal)) {
      switch (bytes.length % 5) {
        case 0 -> replay.verify();
        case 1 -> replay.explain();
        case 2 -> replay.redo(new CsvEncoder(false), CorrectionSettings::of, true);
        case 3 -> replay.print(new JsonEncoder(false));
        default -> replay.print(new UtdfEncoder());
      }
    }
    err.toString(UTF_8).lines().filter(line -> !line.isBlank()).forEach(Refusals::remark);
    try {
      JournalBytes.recover(scratch.folder(), Refusals::remark);
    } catch (RuntimeException e) {
      throw new AssertionError("damage must not keep a daemon from starting", e);
    }
  }
}
