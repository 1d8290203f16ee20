package io.refractd.daemon.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.station.JournalPolicy;
import io.refractd.testing.Frames;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.IoUtil;
import org.junit.jupiter.api.Test;

/** The journal loses nothing unasked, and what it could not record stays known. */
class JournalLossTest extends JournalRig {
  /** The load's tags are years old, as those of an instrument with a wrong clock are. */
  @Test
  void neitherAFilesDateNorAWrongTagMakesFramesOld() throws IOException {
    List<Frames.Result> frames = write(root, 2000);
    for (Path segment : JournalDirectory.segments(root)) {
      Files.setLastModifiedTime(segment, FileTime.from(Instant.now().minus(Duration.ofDays(91))));
    }
    new Session(root).close();
    assertThat(read(root)).isEqualTo(frames);
  }

  @Test
  void oldFramesAreDeletedThoughTheirFileIsNew() throws IOException {
    write(root, 1000);
    Path oldest = JournalDirectory.segments(root).get(0);
    Files.setLastModifiedTime(oldest, FileTime.from(Instant.now().plus(Duration.ofDays(1))));
    new Session(new JournalPolicy(root, 1 << 30, Duration.ZERO, 1 << 17, 1000, true), Load.SENSORS)
        .close();
    assertThat(oldest).doesNotExist();
    log.close();
    assertThat(said)
        .anyMatch(line -> line.contains("deleted " + oldest) && line.contains("max_age_days"));
  }

  /** A folder in the place of the next segment is refused as a full disk would refuse it. */
  private Path block() throws IOException {
    Path part = root.resolve(JournalDirectory.PART);
    Program.waitUntil(() -> JournalDirectory.segments(root).size() == 3);
    return Files.createDirectories(part.resolve("in the way"));
  }

  @Test
  void framesThatWentUnrecordedStayKnownOverRestarts() throws IOException {
    long run;
    try (Session session = new Session(root)) {
      Path blocker = block();
      Load load = new Load(1);
      IntStream.range(0, 40).forEach(i -> session.send(load.next(100)));
      run = session.engine.next().run();
      IoUtil.delete(blocker.getParent().toFile(), false);
    }
    String gap = "frames " + (read(root).size() + 1) + " to 4000 of run " + run;
    for (int restart = 0; restart < 2; restart++) {
      try (Session session = new Session(root)) {
        session.sample();
      }
      faults.clear();
      read(root);
      assertThat(faults).containsExactly(gap + " are not in the journal");
    }
    log.close();
    assertThat(said)
        .anyMatch(line -> line.contains(gap))
        .noneMatch(line -> line.contains("restored"));
  }

  @Test
  void aJournalThatCannotBeMadeStopsNoFrameAndBeginsWhenItCan() throws IOException {
    Path directory = Files.createFile(root.resolve("j"));
    try (Session session = new Session(directory)) {
      long run = Integer.toUnsignedLong(session.sample().run());
      assertThat(session.journal.health().trouble()).endsWith("it is not a folder");
      Files.delete(directory);
      Program.waitUntil(() -> session.journal.health().trouble().isEmpty());
      Frames.Result second = session.sample();
      assertThat(read(directory)).containsExactly(second);
      assertThat(faults).containsExactly("frames 1 to 1 of run " + run + " are not in the journal");
    }
  }
}
