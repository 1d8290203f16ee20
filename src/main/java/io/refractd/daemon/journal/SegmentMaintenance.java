package io.refractd.daemon.journal;

import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.JournalPolicy;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The journal's two threads: one keeps segments ready and prunes old ones, and one syncs. */
final class SegmentMaintenance implements Closeable {
  private static final int SPARES = 2;
  private static final long RETRY_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long PRUNE_NS = TimeUnit.SECONDS.toNanos(10);
  private static final long LONGEST_CLOSE_MS = 700;

  private final JournalPolicy policy;
  private final JournalHealth health;
  private final Log.Topic log;
  private final Queue<SegmentWriter> spares = new ConcurrentLinkedQueue<>();
  private final Queue<SegmentWriter> retired = new ConcurrentLinkedQueue<>();
  private final Thread preparing =
      BackgroundThreads.daemon("refractd-journal", this::keepPreparing);
  private final Thread syncing = BackgroundThreads.daemon("refractd-sync", this::keepSyncing);
  private volatile LockAndSequenceFile head;
  private volatile @Nullable SegmentWriter current;
  private volatile Runnable onSpare = () -> {};
  private volatile Path oldestInUse;
  private volatile boolean closed;
  private final Supplier<StreamPosition> position;
  private final Retention retention;
  private final DiskRoom room;
  private long measuredNs = System.nanoTime();
  private long made;
  private long lastNumber;
  private long prunedNs = System.nanoTime() - PRUNE_NS;

  SegmentMaintenance(
      JournalPolicy policy,
      LockAndSequenceFile head,
      Supplier<StreamPosition> position,
      long lastNumber,
      JournalHealth health,
      Log.Topic log) {
    this.policy = policy;
    this.head = head;
    this.lastNumber = lastNumber;
    this.position = position;
    retention = new Retention(policy, lastNumber, log);
    room = new DiskRoom(policy.segmentBytes());
    this.health = health;
    this.log = log;
    oldestInUse = JournalDirectory.segment(policy.directory(), lastNumber);
  }

  /** Returns with a first segment ready, if the disk allows it. */
  void start() {
    prepare();
    preparing.start();
    syncing.start();
  }

  LockAndSequenceFile head() {
    return head;
  }

  void onSpare(Runnable action) {
    onSpare = action;
  }

  boolean hasSpare() {
    return !spares.isEmpty();
  }

  /** Retires the writer's present segment, and returns the next one if it is ready. */
  @Nullable SegmentWriter swap() {
    SegmentWriter old = current;
    SegmentWriter next = spares.poll();
    current = next;
    if (old != null) {
      retired.add(old);
      LockSupport.unpark(syncing);
    }
    if (next != null) {
      oldestInUse = next.path();
      LockSupport.unpark(preparing);
    }
    return next;
  }

  /** The writer must have stopped. A disk that hangs does not hold the exit up. */
  @Override
  public void close() throws IOException {
    closed = true;
    LockSupport.unpark(preparing);
    LockSupport.unpark(syncing);
    BackgroundThreads.join(syncing, LONGEST_CLOSE_MS);
    BackgroundThreads.join(preparing, 100);
    head.close();
  }

  private void keepPreparing() {
    while (!closed) {
      if (!prepare()) {
        LockSupport.parkNanos(RETRY_NS);
      }
    }
    for (SegmentWriter spare = spares.poll(); spare != null; spare = spares.poll()) {
      attempt(spare::discard);
    }
  }

  /** Does one round of upkeep, and says whether it made a new spare segment. */
  private boolean prepare() {
    boolean wanted = spares.size() < SPARES;
    boolean done = attempt(() -> maintain(wanted));
    if (done && !health.trouble().isEmpty()) {
      health.trouble = "";
      log.say("the disk takes writes again");
    }
    onSpare.run();
    return wanted && done;
  }

  private void maintain(boolean addSpare) throws IOException {
    reclaim();
    if (addSpare || System.nanoTime() - prunedNs >= PRUNE_NS) {
      prunedNs = System.nanoTime();
      room.grew(-retention.prune(oldestInUse), 0);
    }
    measureRoom(addSpare);
    if (addSpare) {
      Path path = JournalDirectory.segment(policy.directory(), lastNumber + 1);
      spares.add(SegmentWriter.create(path, policy.segmentBytes()));
      lastNumber++;
      // The first ones are made ahead of need, and tell nothing of the rate.
      room.grew(++made > SPARES + 1 ? policy.segmentBytes() : 0, 0);
    }
  }

  /** Warns as the disk fills, and refuses a segment that would leave too little for others. */
  private void measureRoom(boolean addSpare) throws IOException {
    long nowNs = System.nanoTime();
    room.grew(0, (nowNs - measuredNs) / 1e9);
    measuredNs = nowNs;
    File disk = policy.directory().toFile();
    long diskBytes = disk.getTotalSpace();
    if (diskBytes == 0) {
      return; // some file systems do not tell their size
    }
    DiskRoom.Outlook now =
        room.outlook(disk.getUsableSpace(), diskBytes, retention.allowanceBytes());
    if (now.isShort() && !health.isShortOfRoom()) {
      log.say(
          "its disk has room for only "
              + now.bytes() / 1_000_000
              + " MB more; free some, or set max_bytes");
    }
    health.room = now;
    if (addSpare && now.bytes() < policy.segmentBytes()) {
      throw new IOException(
          "the disk is nearly full, and its last "
              + DiskRoom.reserveBytes(diskBytes) / 1000
              + " kB are left for others");
    }
  }

  /** Gives up files that someone has deleted, since writes to them would succeed and be lost. */
  private void reclaim() throws IOException {
    SegmentWriter now = current;
    if (now != null && !now.isLost() && !Files.exists(now.path())) {
      now.lose();
      health.errors().incrementAndGet();
      health.deleted = true;
      log.say(now.path() + " has been deleted while in use");
    }
    for (SegmentWriter spare : List.copyOf(spares)) {
      if (!Files.exists(spare.path()) && spares.remove(spare)) {
        spare.close();
      }
    }
    if (head.isGone()) {
      head.close();
      head = LockAndSequenceFile.lock(policy.directory());
      head.start(position.get());
      lastNumber =
          JournalDirectory.segments(policy.directory()).stream()
              .mapToLong(JournalDirectory::number)
              .reduce(lastNumber, Math::max);
    }
  }

  private void keepSyncing() {
    while (!closed) {
      sync(current);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(policy.syncMs()));
    }
    SegmentWriter last = current;
    if (last != null) {
      retired.add(last);
    }
    sync(null);
  }

  private void sync(@Nullable SegmentWriter open) {
    long startNs = System.nanoTime();
    boolean sound = open == null || force(open, open::force);
    for (SegmentWriter old = retired.poll(); old != null; old = retired.poll()) {
      sound &= force(old, old::finish);
    }
    if (sound) {
      health.syncedNs = startNs;
    }
  }

  private boolean force(SegmentWriter segment, Chore forcing) {
    boolean forced = attempt(forcing);
    if (!forced) {
      segment.lose();
    }
    return forced;
  }

  private interface Chore {
    void run() throws IOException;
  }

  private boolean attempt(Chore chore) {
    try {
      chore.run();
      return true;
    } catch (IOException | UncheckedIOException e) {
      Throwable fault = e instanceof UncheckedIOException ? e.getCause() : e;
      String cause =
          policy.directory() + ": " + MessageWording.cause(Objects.requireNonNull(fault));
      health.errors().incrementAndGet();
      if (!cause.equals(health.trouble())) {
        log.say(cause + "; trying again each second");
      }
      health.trouble = cause;
      return false;
    }
  }
}
