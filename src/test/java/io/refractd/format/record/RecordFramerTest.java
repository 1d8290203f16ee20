package io.refractd.format.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Frames;
import io.refractd.testing.Records;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example's fields, with a stronger or weaker sync word and check, on a damaged line. */
class RecordFramerTest implements RecordFramer.Listener {
  private static final HexFormat HEX = HexFormat.of();

  private final Random random = new Random(3);
  private final List<String> found = new ArrayList<>();
  private final List<Long> arrivals = new ArrayList<>();
  private String sync = "FAF320";
  private String check = "crc-16-ccitt";

  @Override
  public void record(byte[] bytes, int at, long arrivedNs) {
    found.add(HEX.formatHex(bytes, at, at + 18));
    arrivals.add(arrivedNs);
  }

  @Override
  public void stray(byte[] bytes, int at, long before) {}

  private RecordFramer framer(String syncWord, String checkKind) {
    sync = syncWord;
    check = checkKind;
    String kind = "check = { kind = \"%s\", at_byte = %d }".formatted(check, 18 - checkBytes());
    String text =
        Records.text(Records.PACKED)
            .replaceAll("sync = .*", sync.isEmpty() ? "" : "sync = \"" + sync + "\"")
            .replaceAll("check = .*", check.isEmpty() ? "" : kind);
    return new RecordFramer(Records.layout(text), this);
  }

  private int checkBytes() {
    return check.contains("16") ? 2 : check.isEmpty() ? 0 : 1;
  }

  private byte[] good(int index) {
    return sealed(Records.ofPass(86_300_000, index).bytes());
  }

  private byte[] sealed(byte[] record) {
    int end = 18 - checkBytes();
    IntStream bytes = IntStream.range(0, end).map(i -> record[i] & 0xFF);
    long word =
        switch (check) {
          case "xor-8" -> bytes.reduce(0, (a, b) -> a ^ b);
          case "crc-16-ccitt" -> Records.crc(record, 0, end, 16, 0x1021, 0xFFFF, false);
          default -> bytes.sum();
        };
    Records.put(record, true, 8 * end, 8 * checkBytes(), word);
    return record;
  }

  private byte[] noise(int length) {
    byte[] noise = new byte[length];
    random.nextBytes(noise);
    return noise;
  }

  private void feed(RecordFramer framer, byte[] bytes, int longestRead) {
    for (int at = 0; at < bytes.length; ) {
      int count = Math.min(bytes.length - at, 1 + random.nextInt(longestRead));
      framer.read(bytes, at, count, 0);
      at += count;
    }
  }

  /** The wrong ones that are allowed are damaged records that the layout's own check passes. */
  @ParameterizedTest
  @CsvSource({
    "FAF320, crc-16-ccitt, 0",
    "FA, crc-16-ccitt, 0",
    "'', crc-16-ccitt, 0",
    "FAF320, sum-8, 3",
    "FA, sum-8, 3",
    "'', sum-8, 3",
    "'', xor-8, 3",
    "'', sum-16, 1"
  })
  void noGoodRecordIsLostToTheDamageBeforeIt(String syncWord, String checkKind, int mostWrong) {
    for (int longestRead : new int[] {1, 40, 5000}) {
      RecordFramer framer = framer(syncWord, checkKind);
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      List<String> sent = new ArrayList<>();
      for (int i = 0; i < 2000; i++) {
        byte[] record = good(i);
        int kind = i < 5 ? -1 : random.nextInt(30);
        switch (kind) {
          case 0 -> line.write(record, 0, 1 + random.nextInt(16));
          case 1 -> line.write(record, 5, 13);
          case 2 -> {
            record[random.nextInt(18)] ^= (byte) (1 << random.nextInt(8));
            line.writeBytes(record);
          }
          default -> {
            line.writeBytes(
                kind == 3 ? noise(1 + random.nextInt(300)) : new byte[kind == 4 ? 40 : 0]);
            line.writeBytes(record);
            sent.add(HEX.formatHex(record));
          }
        }
      }
      found.clear();
      feed(framer, line.toByteArray(), longestRead);
      framer.end();
      assertThat(found.stream().filter(new HashSet<>(sent)::contains).toList()).isEqualTo(sent);
      assertThat(found.size() - sent.size()).isLessThanOrEqualTo(mostWrong);
    }
  }

  @ParameterizedTest
  @CsvSource({"'', sum-8", "'', xor-8", "FA, sum-8", "'', crc-16-ccitt", "FAF3, ''", "'', ''"})
  void aWeakLayoutDoesNotLockOnNoiseAndFindsTheTrackAfterIt(String syncWord, String checkKind) {
    RecordFramer framer = framer(syncWord, checkKind);
    framer.losePlace();
    feed(framer, noise(100_000), 100);
    assertThat(found).isEmpty();
    byte[] pass = Frames.join(IntStream.range(0, 30).mapToObj(this::good).toArray(byte[][]::new));
    feed(framer, Arrays.copyOfRange(pass, 7, pass.length), 5);
    assertThat(found)
        .isEqualTo(IntStream.range(1, 30).mapToObj(i -> HEX.formatHex(good(i))).toList());
  }

  @ParameterizedTest
  @CsvSource({"FAF3, ''", "FAF320, ''", "'', ''"})
  void withNoCheckALostByteCostsOnlyItsOwnRecord(String syncWord, String checkKind) {
    RecordFramer framer = framer(syncWord, checkKind);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      if (i % 10 == 5) {
        line.write(good(i), 0, 4);
        line.write(good(i), 5, 13);
      } else {
        line.writeBytes(good(i));
        sent.add(HEX.formatHex(good(i)));
      }
    }
    feed(framer, line.toByteArray(), 1);
    assertThat(found).isEqualTo(sent);
  }

  @ParameterizedTest
  @CsvSource({"FAF3, ''", "FAF3, sum-8", "FAF3, crc-16-ccitt"})
  void aSyncWordInEachRecordsDataIsNoStart(String syncWord, String checkKind) {
    RecordFramer framer = framer(syncWord, checkKind);
    List<byte[]> records = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      byte[] record = good(i);
      Records.put(record, true, 80, 16, 0xFAF3);
      records.add(sealed(record));
    }
    byte[] line = Frames.join(records.toArray(byte[][]::new));
    feed(framer, Arrays.copyOfRange(line, 3, line.length), 1);
    assertThat(found).isEqualTo(records.stream().skip(1).map(HEX::formatHex).toList());
  }

  @Test
  void aRecordThatBorrowsItsLastByteDoesNotHoldUpTheOneThatLentIt() {
    RecordFramer framer = framer("FAF320", "crc-16-ccitt");
    int index =
        IntStream.range(0, 3000).filter(i -> good(i)[17] == (byte) 0xFA).min().orElseThrow();
    framer.read(good(index), 0, 17, 0);
    framer.read(good(index + 1), 0, 18, 0);
    assertThat(found).containsExactly(HEX.formatHex(good(index)), HEX.formatHex(good(index + 1)));
  }

  @Test
  void aRecordThatWaitsForOthersKeepsItsOwnTimeOfArrival() {
    RecordFramer framer = framer("", "sum-8");
    framer.losePlace();
    for (int i = 0; i < 6; i++) {
      framer.read(good(i), 0, 18, 100 + i);
      assertThat(found).hasSize(i < 3 ? 0 : i + 1);
    }
    assertThat(arrivals).containsExactly(100L, 101L, 102L, 103L, 104L, 105L);
  }
}
