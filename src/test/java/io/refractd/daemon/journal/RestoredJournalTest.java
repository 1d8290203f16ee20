package io.refractd.daemon.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.JournalPolicy;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is done to the files, no run and sequence number is published twice. */
class RestoredJournalTest {
  private static final String BACK_UP = "rm -rf backup && cp -a journal backup";
  private static final String REPLACE = "rm -r journal && cp -a backup journal";

  @TempDir Path root;
  private final Log log = new Log(line -> {});
  private final Set<StreamPosition> published = new HashSet<>();

  @BeforeEach
  void needLinux() {
    Needs.that(!StartEntry.THIS_BOOT.isEmpty(), "this system does not name its boot");
  }

  @AfterEach
  void stop() throws IOException {
    log.close();
    Files.deleteIfExists(witness());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        REPLACE,
        REPLACE + " && rm journal/head",
        "cp -a backup/. journal",
        "cp backup/* journal",
        "cp backup/head journal",
        "cp backup/*.journal journal",
        "tar -C backup -c . | tar -C journal -x",
        "rm journal/*.journal && cp backup/* journal"
      })
  void aRestoreNeverReusesANumber(String restore) throws Exception {
    // A backup that is one frame behind looks like a torn last entry. This one is taken as it runs.
    run(3, BACK_UP, 1);
    shell(restore);
    run(3);
    shell(BACK_UP);
    run(2);
    for (int again = 0; again < 2; again++) {
      shell(restore);
      run(3);
    }
  }

  /** A snapshot keeps even the inodes, as a journal that nobody has touched does. */
  @Test
  void aSnapshotIsKnownOnlyByWhatWasPublishedSince() throws Exception {
    StreamPosition first = run(3);
    shell("mv journal snapshot && cp -a snapshot journal");
    assertThat(run(3)).isEqualTo(new StreamPosition(first.run(), 4));
    shell("rm -r journal && mv snapshot journal");
    assertThat(run(3).run()).isNotEqualTo(first.run());
  }

  @Test
  void aRestartOfTheMachineMayHideARestoreSoItStartsANewRun() throws Exception {
    StreamPosition first = run(3);
    Files.delete(witness());
    StreamPosition second = run(3);
    assertThat(second.run()).isNotEqualTo(first.run());
    assertThat(run(3)).isEqualTo(new StreamPosition(second.run(), 4));
  }

  @Test
  void aRestoreUnderARunningDaemonDoesNotStopItsCount() throws Exception {
    run(3);
    shell(BACK_UP);
    run(1, REPLACE, 3);
    shell(REPLACE);
    run(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"journal-1", "journal-2", "journal-3"})
  void aReleasedJournalWithNoWitnessKeepsItsFramesAndStartsANewRun(String name) throws Exception {
    Path released = Path.of("src/test/resources/released", name).toAbsolutePath();
    shell("cp -r '" + released + "' journal");
    StreamPosition first = run(3);
    assertThat(first.run()).isNotEqualTo(LockAndSequenceFile.peek(released).run());
    assertThat(first.sequence()).isOne();
    assertThat(run(3)).isEqualTo(new StreamPosition(first.run(), 4));
    String segment = "0000000001.journal";
    assertThat(root.resolve("journal").resolve(segment))
        .hasSameBinaryContentAs(released.resolve(segment));
  }

  @Test
  void aWitnessThatIsALinkIsNeitherBelievedNorWrittenThrough() throws Exception {
    StreamPosition first = run(3);
    Path elsewhere = Files.move(witness(), root.resolve("elsewhere"));
    byte[] before = Files.readAllBytes(elsewhere);
    Files.createSymbolicLink(witness(), elsewhere);
    assertThat(run(3).run()).isNotEqualTo(first.run());
    assertThat(elsewhere).hasBinaryContent(before);
  }

  private Path witness() throws IOException {
    return RunWitness.path(root.resolve("journal"));
  }

  private StreamPosition run(int frames) throws Exception {
    return run(frames, "", 0);
  }

  /** Starts, publishes on each side of a command, and stops. Gives the first frame's position. */
  private StreamPosition run(int before, String command, int after) throws Exception {
    JournalPolicy policy =
        new JournalPolicy(
            root.resolve("journal"), 1 << 30, JournalPolicy.ANY_AGE, 1 << 17, 1000, true);
    try (JournalWriter journal = JournalWriter.open(policy, log);
        SimulatedStation station = new SimulatedStation(Stations.SITE_AND_SENSORS, journal)) {
      StreamPosition first = journal.next();
      station.subscribe(
          frame -> assertThat(published.add(StreamPosition.of(frame))).as("a new number").isTrue());
      int count = published.size();
      for (int i = 0; i < before + after; i++) {
        if (i == before) {
          // A copy would fail if a spare segment were renamed under it.
          Program.waitUntil(() -> spares() >= 2);
          shell(command);
        }
        station.send(0, Frames.measurement(2, i, 6e6, 20));
      }
      assertThat(published).hasSize(count + before + after);
      return first;
    }
  }

  private int spares() throws IOException {
    int spares = 0;
    for (Path segment : JournalDirectory.segments(root.resolve("journal"))) {
      spares += JournalDirectory.isBlank(segment) ? 1 : 0;
    }
    return spares;
  }

  private void shell(String command) throws Exception {
    try (Program shell = new Program(root, "sh", "-c", command)) {
      assertThat(shell.exitStatus()).as(shell.err()).isZero();
    }
  }
}
