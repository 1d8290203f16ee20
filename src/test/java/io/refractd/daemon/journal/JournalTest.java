package io.refractd.daemon.journal;

import static java.lang.Double.NaN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.atmosphere.AirResolver;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.source.SoundingSource;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.model.ModelName;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.JournalPolicy;
import io.refractd.support.unit.Quantity;
import io.refractd.testing.Frames;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class JournalTest extends JournalRig {
  /** That of a laser, as the last sample of each load is. */
  private static final int FRAME_ENTRY_BYTES = 174;

  @Test
  void aJournalCutAtEveryByteOfItsLastFrameOpensAndReusesNoNumber() throws IOException {
    List<Frames.Result> frames = write(root.resolve("j"), 10);
    Path whole = copy(root.resolve("j"));
    for (int cut = 1; cut <= FRAME_ENTRY_BYTES; cut++) {
      Path copy = putBack(copy(whole), root.resolve("j"));
      try (FileChannel file =
          FileChannel.open(JournalDirectory.segments(copy).get(0), StandardOpenOption.WRITE)) {
        file.truncate(file.size() - cut);
      }
      assertThat(read(copy)).isEqualTo(frames.subList(0, 9));
      try (Session session = new Session(copy)) {
        assertThat(session.engine.next())
            .isEqualTo(new StreamPosition(Integer.toUnsignedLong(frames.get(0).run()), 11));
      }
    }
    assertThat(faults)
        .isNotEmpty()
        .allMatch(fault -> fault.contains("torn") || fault.startsWith("frames 10 to 10 "));
  }

  @Test
  void aKillGoesOnWithTheRunAndALossOfPowerDoesNot() throws IOException {
    Needs.that(!StartEntry.THIS_BOOT.isEmpty(), "this system does not name its boot");
    Path directory = root.resolve("j");
    Frames.Result before;
    Path left;
    try (Session first = new Session(directory)) {
      first.send(Frames.weather(1003, -4.2, 55));
      before = first.sample();
      left = copy(directory);
    }
    try (Session killed = new Session(putBack(left, directory))) {
      assertThat(killed.sample())
          .returns(before.run(), Frames.Result::run)
          .returns(2L, Frames.Result::sequence)
          .returns(before.trueRangeM(), Frames.Result::trueRangeM)
          .returns(0, Frames.Result::flags);
      left = copy(directory);
    }
    overwrite(left.resolve("head"), 24, "another boot".getBytes(UTF_8));
    try (Session rebooted = new Session(putBack(left, directory))) {
      assertThat(rebooted.sample())
          .doesNotReturn(before.run(), Frames.Result::run)
          .returns(1L, Frames.Result::sequence)
          .returns(before.trueRangeM(), Frames.Result::trueRangeM);
    }
  }

  @Test
  void aLostSegmentStartsANewRun() throws IOException {
    List<Frames.Result> frames = write(root, 1000);
    List<Path> begun =
        JournalDirectory.segments(root).stream().filter(JournalTest::isBegun).toList();
    Files.delete(begun.get(begun.size() - 1));
    try (Session session = new Session(root)) {
      assertThat(session.sample().run()).isNotEqualTo(frames.get(0).run());
    }
  }

  @Test
  void weatherComesBackWithItsTrueAge() throws IOException {
    clockOffsetNs = -TimeUnit.SECONDS.toNanos(400);
    try (Session session = new Session(root)) {
      session.send(Frames.weather(1003, -4.2, 55));
      assertThat(session.sample().flags()).isZero();
    }
    clockOffsetNs = 0;
    try (Session session = new Session(root)) {
      assertThat(session.sample().flags()).as("stale-weather").isEqualTo(2);
    }
  }

  @Test
  void aPressureThatWasReducedFromAnotherHeightIsForgotten() throws IOException {
    JournalPolicy policy =
        new JournalPolicy(root, 1 << 30, Duration.ofDays(1), 1 << 17, 1000, true);
    String moved = Load.SENSORS + "[weather]\nbarometer_height_m = 20\n";
    try (Session session = new Session(policy, moved)) {
      session.send(Frames.weather(1003, -4.2, 55));
      session.engine.adopt(session.engine.plan(Stations.idle(Load.SENSORS)).get());
      assertThat(session.sample().flags()).as("partial-weather").isEqualTo(128);
      session.send(Frames.weather(1003, -4.2, 55));
      assertThat(session.sample().flags()).isZero();
    }
    try (Session session = new Session(policy, moved)) {
      assertThat(session.sample().flags()).isEqualTo(128);
    }
  }

  @Test
  void aStepOfTheWallClockMovesNoAgeUnlessTheMachineHasRestarted() {
    SelectedWeather held =
        new SelectedWeather(
            List.of(new WeatherReading(Quantity.PRESSURE, 1000, 40, 0, null)),
            WeatherPolicy.DEFAULT);
    Occasion then = new Occasion("", new Site(0, 0), null, 50, 0, true);
    KnowledgeEntry entry = new KnowledgeEntry(1000, 1, new Knowledge(then, held, List.of()), true);
    assertThat(
            entry
                .readingsAsOf(-99_999, 80, true)
                .get(QuantityValues.ALL_SENSORS)
                .get(0)
                .arrivedNs())
        .isEqualTo(40);
    assertThat(
            entry.readingsAsOf(1300, 5, false).get(QuantityValues.ALL_SENSORS).get(0).arrivedNs())
        .isEqualTo(5 - 310);
    assertThat(entry.readingsAsOf(900, 5, false).get(QuantityValues.ALL_SENSORS).get(0).arrivedNs())
        .as("an unknown age is a great one")
        .isLessThan(-TimeUnit.DAYS.toNanos(365));
  }

  @Test
  void damageIsReportedAndWhatFollowsIsRead() throws IOException {
    List<Frames.Result> frames = write(root.resolve("j"), 1000);
    Random random = new Random(5);
    for (int i = 0; i < 60; i++) {
      Path copy = copy(root.resolve("j"));
      byte[] junk = new byte[16 + random.nextInt(1000)];
      if (i % 2 == 0) {
        random.nextBytes(junk);
      }
      Path first = JournalDirectory.segments(copy).get(0);
      overwrite(first, i < 2 ? 0 : random.nextInt((int) Files.size(first) - junk.length), junk);
      faults.clear();
      List<Frames.Result> left = read(copy);
      assertThat(faults).isNotEmpty();
      assertThat(frames).containsSubsequence(left).endsWith(left.get(left.size() - 1));
      assertThat(left.size())
          .isGreaterThanOrEqualTo(1000 - 2 - junk.length / (FRAME_ENTRY_BYTES - 8));
      assertThat(verdict(copy)).contains(" 0 different");
    }
  }

  @Test
  void everyModelVerifiesThroughSoundingsTracksStalenessAndAReload() throws IOException {
    StringBuilder station =
        new StringBuilder(
            "[station]\nname = \"x\"\nlatitude_deg = 45\nlongitude_deg = 1\nheight_m = 0\n");
    for (ModelName model : ModelName.values()) {
      station.append(
          "[[sensor]]\nid = %d\nname = \"%2$s\"\nmodel = \"%2$s\"\n"
              .formatted(model.code(), model));
      station.append(
          model.objection(false) != null
              ? "kind = \"laser\"\nwavelength_nm = 532\n"
              : "kind = \"radar\"\n");
    }
    Random random = new Random(6);
    Path directory = Path.of(System.getProperty("journal.fixture", root.toString()));
    try (Session session =
        new Session(
            new JournalPolicy(directory, 1 << 30, Duration.ofDays(1), 1 << 17, 1000, true),
            station.toString())) {
      for (int step = 0; step < 40; step++) {
        clockOffsetNs += TimeUnit.SECONDS.toNanos(50);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(
            step % 10 == 2
                ? Frames.weather(1000 + random.nextDouble(), 15, step == 2 ? NaN : 60)
                : new byte[0]);
        for (int sensor = 1; sensor <= 8; sensor++) {
          Sample sample = new Sample().sensor(sensor).timeNs(Frames.TIME_NS + step * 100_000_000L);
          bytes.writeBytes(
              new NativeFormat()
                  .write(
                      sample
                          .rangeM(step % 7 == 0 ? 3e4 : 2e6 - 600 * step)
                          .elevationDeg(step - 1)
                          .rangeRateMps(-6000)));
        }
        session.send(bytes.toByteArray());
        if (step == 15) {
          session
              .engine
              .air()
              .offer(
                  new AirResolver(
                      Map.of(
                          "soundings",
                          new SoundingSource(
                              List.of(
                                  new Sounding(
                                      new Sounding.Origin("here", 45, 0, 0),
                                      Instant.parse("2023-11-14T12:00:00Z"),
                                      true,
                                      List.of(
                                          new Sounding.Level(1000, 12, 80),
                                          new Sounding.Level(700, 0, NaN),
                                          new Sounding.Level(200, -55, 5))))))));
          session.engine.tick();
        } else if (step == 25) {
          String changed =
              station
                  .toString()
                  .replace(
                      "model = \"single-layer\"",
                      "model = \"single-layer\"\nconstants = { k9 = 8 }");
          session.engine.adopt(
              session
                  .engine
                  .plan(Stations.idle(changed.replace("height_m = 0", "height_m = 20")))
                  .get());
        }
      }
      assertThat(read(directory)).as("while it is being written").isEqualTo(session.published);
      assertThat(session.published)
          .anyMatch(f -> f.flags() == 2 && f.trueRangeRateMps() > -6000)
          .anyMatch(f -> f.flags() == 128);
    }
    assertThat(verdict(directory)).endsWith("320 frames: 320 the same bit for bit, 0 different");
    assertThat(faults).isEmpty();
  }

  @Test
  void aChangedNumberIsFoundAndSized() throws IOException {
    write(root, 10);
    Path segment = JournalDirectory.segments(root).get(0);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(segment)).order(LITTLE_ENDIAN);
    int payload = bytes.capacity() - FRAME_ENTRY_BYTES + 8;
    bytes.putDouble(payload + 74, bytes.getDouble(payload + 74) + 0.25);
    CRC32 crc = new CRC32();
    crc.update(bytes.array(), payload, 162);
    Files.write(segment, bytes.putInt(payload + 162, (int) crc.getValue() + 12).array());
    assertThat(verdict(root))
        .contains(
            "frame 10 of run", "true_range_m is 0.250", "9 the same bit for bit, 1 different");
  }

  @Test
  void oneDaemonOwnsADirectoryAndALaterFormatIsLeftAlone() throws IOException {
    try (Session owner = new Session(root)) {
      assertThatThrownBy(() -> new Session(root))
          .hasMessageContaining("another daemon is using it");
      assertThat(owner.sample().sequence()).isOne();
    }
    overwrite(JournalDirectory.segments(root).get(0), 0, "refractd-journal 9".getBytes(UTF_8));
    byte[] foreign = Files.readAllBytes(JournalDirectory.segments(root).get(0));
    try (Session next = new Session(root)) {
      Frames.Result first = next.sample();
      assertThat(first.sequence()).as("a new run").isOne();
      assertThat(read(root)).containsExactly(first);
    }
    assertThat(JournalDirectory.segments(root).get(0)).hasBinaryContent(foreign);
    assertThat(faults).singleElement().asString().contains("from a later release");
  }

  @Test
  void segmentsAreKeptBySizeAndEachDeletionIsLogged() throws IOException {
    JournalPolicy policy =
        new JournalPolicy(root, 6 << 17, Duration.ofDays(1), 1 << 17, 1000, true);
    try (Session session = new Session(policy, Load.SENSORS)) {
      Load load = new Load(1);
      for (int i = 0; i < 40; i++) {
        session.send(load.next(250));
        assertThat(
                JournalDirectory.segments(root).stream()
                    .mapToLong(path -> path.toFile().length())
                    .sum())
            .isLessThanOrEqualTo(policy.maxBytes());
      }
    }
    assertThat(read(root))
        .hasSizeBetween(190_000 / FRAME_ENTRY_BYTES, 570_000 / FRAME_ENTRY_BYTES)
        .last()
        .returns(10_000L, Frames.Result::sequence);
    assertThat(faults).isEmpty();
    log.close();
    long deleted = JournalDirectory.number(JournalDirectory.segments(root).get(0)) - 1;
    assertThat(deleted).as("more than the log's usual limit").isGreaterThan(5);
    assertThat(said)
        .filteredOn(line -> line.contains("to stay within max_bytes"))
        .hasSize((int) deleted);
  }

  @Test
  void aDirectoryThatIsDeletedInUseComesBack() throws IOException {
    Path directory = root.resolve("j");
    try (Session session = new Session(directory)) {
      session.sample();
      Files.move(directory, root.resolve("gone"));
      Program.waitUntil(
          () -> {
            session.engine.tick();
            return Files.isDirectory(directory)
                && JournalDirectory.segments(directory).stream().anyMatch(JournalTest::isBegun);
          });
      assertThat(read(directory)).isEmpty();
      Frames.Result after = session.sample();
      assertThat(read(directory)).containsExactly(after);
    }
  }

  private static boolean isBegun(Path segment) {
    try {
      return !JournalDirectory.isBlank(segment);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
