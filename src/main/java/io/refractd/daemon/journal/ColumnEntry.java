package io.refractd.daemon.journal;

import io.refractd.air.Sounding;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One source's air aloft. It is long and seldom changes, so it has an entry of its own. */
record ColumnEntry(String name, Sounding column) {
  private static final int MOST_NAME_CHARS = 100;
  private static final int FROM_GROUND = 1;
  private static final int UNDATED = 2;

  static int mostBytes(Sounding column) {
    return 64 + 2 * Character.BYTES * MOST_NAME_CHARS + 3 * Double.BYTES * column.levels().size();
  }

  /** This does not allocate. */
  static void write(ByteBuffer out, String name, Sounding column) {
    Sounding.Origin origin = column.origin();
    putName(out, name);
    putName(out, origin.station());
    out.putDouble(origin.latitudeDeg())
        .putDouble(origin.longitudeDeg())
        .putDouble(origin.heightM());
    PayloadFields.putTime(out, column.time());
    out.put((byte) ((column.isFromGround() ? FROM_GROUND : 0) | (column.isDated() ? 0 : UNDATED)));
    out.putInt(column.levels().size());
    for (int i = 0; i < column.levels().size(); i++) {
      Sounding.Level level = column.levels().get(i);
      out.putDouble(level.pressureHpa())
          .putDouble(level.temperatureC())
          .putDouble(level.humidityPct());
    }
  }

  static ColumnEntry read(ByteBuffer in) {
    return new ColumnEntry(name(in), readSounding(in));
  }

  static Sounding readSounding(ByteBuffer in) {
    Sounding.Origin origin =
        new Sounding.Origin(name(in), in.getDouble(), in.getDouble(), in.getDouble());
    Instant time = PayloadFields.time(in);
    int marks = in.get();
    Sounding column =
        new Sounding(
            origin,
            time,
            (marks & FROM_GROUND) != 0,
            Stream.generate(
                    () -> new Sounding.Level(in.getDouble(), in.getDouble(), in.getDouble()))
                .limit(PayloadFields.count(in))
                .toList());
    return time != null && (marks & UNDATED) != 0 ? column.savedAt(time) : column;
  }

  private static void putName(ByteBuffer out, String name) {
    int chars = Math.min(MOST_NAME_CHARS, name.length());
    out.putInt(chars);
    for (int i = 0; i < chars; i++) {
      out.putChar(name.charAt(i));
    }
  }

  private static String name(ByteBuffer in) {
    StringBuilder name = new StringBuilder();
    IntStream.range(0, PayloadFields.count(in)).forEach(i -> name.append(in.getChar()));
    return name.toString();
  }
}
