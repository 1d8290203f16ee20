package io.refractd.daemon.journal;

import io.refractd.air.Sounding;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.daemon.engine.RecordedKnowledge;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.JournalPolicy;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Writes the journal, on the correcting thread and with no system call. Each segment repeats the
 * settings and what is known of the air, so that it can be read alone.
 */
public final class JournalWriter implements FrameRecorder, Closeable {
  private static final int SAMPLE_BYTES = EntryKind.FRAMING_BYTES + Sample.MOST_PACKED_BYTES;

  private final Path directory;
  private final Past past;
  private final RunWitness witness;
  private final SegmentMaintenance maintenance;
  private final JournalHealth health = new JournalHealth();
  private final Log.Topic log;

  private final AtomicLong nextSequence = new AtomicLong();
  private @Nullable SegmentWriter segment;
  private byte[] settings = {};
  private @Nullable RecordedKnowledge latest;
  private Map<Sounding, String> named = Map.of();

  // What a reader has last seen, at the end of the present segment.
  private final Map<String, Sounding> columns = new HashMap<>();
  private @Nullable RecordedKnowledge written;

  private boolean stopped;
  private boolean closed;

  private JournalWriter(
      JournalPolicy policy,
      LockAndSequenceFile head,
      RunWitness witness,
      RestartRecovery recovery,
      Log.Topic log) {
    this.log = log;
    this.witness = witness;
    directory = policy.directory();
    past = recovery.past();
    nextSequence.set(past.nextSequence());
    witness.start(next());
    head.start(next());
    maintenance =
        new SegmentMaintenance(policy, head, this::next, recovery.lastNumber(), health, log);
    maintenance.start();
  }

  /**
   * Opens a journal's directory, and recovers from however the last daemon ended. If the disk
   * refuses, the result is stopped, and keeps trying.
   *
   * @throws IOException if it is required and another daemon has it, with a message for the user
   */
  public static JournalWriter open(JournalPolicy policy, Log log) throws IOException {
    Log.Topic topic = log.topic("journal");
    Path directory = policy.directory();
    LockAndSequenceFile head = null;
    try {
      head = LockAndSequenceFile.lock(directory);
      RunWitness witness = RunWitness.of(directory, topic::say);
      RestartRecovery recovery = RestartRecovery.of(directory, head, witness.last(), topic::say);
      return new JournalWriter(policy, head, witness, recovery, topic);
    } catch (IOException | UncheckedIOException e) {
      CloseHelper.quietClose(head);
      String cause = directory + ": " + MessageWording.cause(e);
      if (policy.isRequired() && e instanceof LockAndSequenceFile.InUseException) {
        throw new IOException("the journal " + cause, e);
      }
      topic.say("cannot open " + cause);
      RestartRecovery afresh = new RestartRecovery(Past.newRun(), 0);
      return new JournalWriter(
          policy, LockAndSequenceFile.absent(directory), RunWitness.none(), afresh, topic);
    }
  }

  public Path directory() {
    return directory;
  }

  public JournalHealth health() {
    return health;
  }

  /** The next frame's position; earlier frames are readable or lost. Any thread may call this. */
  public StreamPosition next() {
    return new StreamPosition(past.run(), nextSequence.get());
  }

  /** Whether a healthy disk has no spare segment ready, so that senders should be held back. */
  public boolean isBehind() {
    return !maintenance.hasSpare() && health.trouble().isEmpty();
  }

  /** Sets an action that another thread runs whenever {@link #isBehind} may have changed. */
  public void onRoom(Runnable action) {
    maintenance.onSpare(action);
  }

  @Override
  public Past past() {
    return past;
  }

  @Override
  public void settings(Station station) {
    settings = SettingsEntry.encode(station);
    SegmentWriter before = segment;
    SegmentWriter into = roomFor(EntryKind.FRAMING_BYTES + settings.length);
    if (into != null && into == before) {
      into.append(EntryKind.SETTINGS, settings);
    }
  }

  @Override
  public RecordedKnowledge know(Knowledge known, long atmosphere) {
    List<String> names = columnNames(known.contributions());
    byte[] entry = KnowledgeEntry.encode(known, atmosphere, names);
    RecordedKnowledge next = new RecordedKnowledge(known, atmosphere, entry, names);
    latest = next;
    prepare(next);
    return next;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // comparing the values would cost more than writing them
  public void frame(Sample frame, RecordedKnowledge behind) {
    SegmentWriter into = segment;
    if (into == null || !into.hasRoom(SAMPLE_BYTES) || written != behind) {
      into = prepare(behind);
    }
    if (into != null) {
      into.append(frame);
    } else {
      health.missed().incrementAndGet();
    }
    witness.next(frame.sequence() + 1);
    maintenance.head().next(frame.sequence() + 1);
    nextSequence.setRelease(frame.sequence() + 1);
  }

  /** Prepares the memory for the next frame. Call this only when no sample is waiting. */
  public void prefetch() {
    try {
      if (segment != null) {
        segment.prefetch();
      }
    } catch (InternalError e) {
      fault(e);
    }
  }

  @Override
  public void tick() {
    roomFor(SAMPLE_BYTES);
  }

  @Override
  public void fault(InternalError error) {
    health.errors().incrementAndGet();
    String cause = MessageWording.cause(error);
    log.say("a write failed; was a segment cut short, or has the disk gone? " + cause);
    if (segment != null) {
      segment.lose();
    }
  }

  /** Call this only after the correcting thread has stopped writing. */
  @Override
  public void close() throws IOException {
    closed = true;
    segment = null;
    maintenance.close();
  }

  /**
   * A column keeps its name while it is in use, and a name rests for a turn before it is given
   * again. Samples that were set aside still use the columns before, and under the same names each
   * sample would write its columns again.
   */
  private List<String> columnNames(List<Contribution> contributions) {
    Map<Sounding, String> next = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (Contribution one : contributions) {
      String name = one.column() == null ? "" : named.get(one.column());
      for (int turn = 0; name == null; turn++) {
        String free = one.source() + "/" + turn;
        name = named.containsValue(free) || next.containsValue(free) ? null : free;
      }
      if (one.column() != null) {
        next.put(one.column(), name);
      }
      names.add(name);
    }
    named = next;
    return names;
  }

  /** Writes some knowledge, with room after it for a sample. */
  private @Nullable SegmentWriter prepare(RecordedKnowledge next) {
    int bytes = SAMPLE_BYTES + EntryKind.FRAMING_BYTES + next.entry().length;
    for (int i = 0; i < next.columnNames().size(); i++) {
      Sounding column = unwritten(next, i);
      bytes += column == null ? 0 : EntryKind.FRAMING_BYTES + ColumnEntry.mostBytes(column);
    }
    SegmentWriter into = roomFor(bytes);
    if (into != null) {
      write(next, into);
    }
    return into;
  }

  @SuppressWarnings("ReferenceEquality") // as above
  private void write(RecordedKnowledge next, SegmentWriter into) {
    for (int i = 0; i < next.columnNames().size(); i++) {
      Sounding column = unwritten(next, i);
      if (column == null) {
        continue;
      }
      columns.put(next.columnNames().get(i), column);
      if (into.hasRoom(
          2 * EntryKind.FRAMING_BYTES
              + ColumnEntry.mostBytes(column)
              + next.entry().length
              + SAMPLE_BYTES)) {
        ColumnEntry.write(into.begin(), next.columnNames().get(i), column);
        into.commit(EntryKind.COLUMN);
      } else {
        log.say("a sounding is left out, as segment_bytes is too small for it");
      }
    }
    if (written != next) {
      into.append(EntryKind.KNOWLEDGE, next.entry());
      written = next;
    }
  }

  @SuppressWarnings("ReferenceEquality") // each column is made once
  private @Nullable Sounding unwritten(RecordedKnowledge of, int contribution) {
    Sounding column = of.known().contributions().get(contribution).column();
    return columns.get(of.columnNames().get(contribution)) == column ? null : column;
  }

  /** The present segment if it has room, or else a new one, or else none. */
  private @Nullable SegmentWriter roomFor(int bytes) {
    if (closed || (segment != null && segment.hasRoom(bytes))) {
      return segment;
    }
    SegmentWriter next = maintenance.swap();
    segment = next;
    health.writing = next != null;
    if (stopped != (next == null)) {
      stopped = next == null;
      log.say(
          stopped
              ? "STOPPED at frame " + nextSequence + "; corrections go on, unrecorded"
              : "writing again, from frame " + nextSequence);
    }
    if (next != null) {
      columns.clear();
      written = null;
      StartEntry.write(next.begin(), past.run(), nextSequence.getPlain());
      next.commit(EntryKind.START);
      if (next.hasRoom(2 * settings.length + 4096)) {
        next.append(EntryKind.SETTINGS, settings);
      } else {
        log.say("the settings are left out, as segment_bytes is too small for them");
      }
      if (latest != null) {
        write(latest, next);
      }
    }
    return next;
  }
}
