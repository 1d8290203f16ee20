package io.refractd.fuzz;

import static io.refractd.tool.correct.CorrectionDirection.CORRECT;
import static io.refractd.tool.correct.CorrectionDirection.POINT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.format.csv.HeadingMap;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.ephemeris.Prediction;
import io.refractd.format.file.sinex.StationPositions;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.model.ModelName;
import io.refractd.orbit.GroundStation;
import io.refractd.support.text.Timestamps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The targets for the files that {@code correct} reads: measurements, weather and geometry. */
final class TrackingFiles {
  private static final String TIME = "2024-02-29T12:00:05Z";
  private static final byte[] ROW =
      ("time,range_m,azimuth_deg,elevation_deg\n" + TIME + ",900000,90,20\n").getBytes(ISO_8859_1);

  /** A range with no angles, which must come from a prediction. */
  private static final byte[] BARE_RANGE =
      """
      H1 CRD 2 2024 02 29 12
      H2 TEST 7080 24 19 4 NET
      H3 test 9207002 5986 22195 0 1 1
      H4 0 2024 02 29 12 00 00 2024 02 29 12 00 10 0 0 0 0 1 0 2 0
      C0 0 532.000 std
      20 43200.000 1013.00 290.00 50 0
      10 43205.0 0.006675 std 2 2 0 0 na na
      H8
      H9
      """
          .getBytes(ISO_8859_1);

  private static final byte[] PAD = "pad,x_m,y_m,z_m\n7080,6378137,0,0\n".getBytes(ISO_8859_1);

  private static final HeadingMap OWN_HEADINGS =
      HeadingMap.parse(
          "--heading", List.of("RNG=range_yd", "El (mil)=elevation_mil", "T=time", "t=unused"));

  private TrackingFiles() {}

  static void crd(byte[] bytes, Scratch scratch) throws IOException {
    correctOrRewrite(bytes, scratch, "crd", ModelName.MENDES_PAVLIS);
  }

  static void tdm(byte[] bytes, Scratch scratch) throws IOException {
    if (bytes.length % 5 == 4 && new String(bytes, ISO_8859_1).contains("PRESSURE")) {
      weather(bytes, scratch);
    } else {
      correctOrRewrite(bytes, scratch, "tdm", ModelName.SINGLE_LAYER);
    }
  }

  /** Files and live inputs have one reader. */
  static void utdf(byte[] bytes, Scratch scratch) throws IOException {
    LiveInputs.decode(new UtdfFormat(1, Double.NaN, false), bytes);
    correctOrRewrite(bytes, scratch, "utdf", ModelName.SINGLE_LAYER);
  }

  static void csv(byte[] bytes, Scratch scratch) throws IOException {
    Path file = scratch.file("input", bytes);
    String text = new String(bytes, ISO_8859_1);
    ModelName model =
        CorrectionRun.model(
            bytes, text.contains("wavelength") ? ModelName.MENDES_PAVLIS : ModelName.SINGLE_LAYER);
    if (text.contains("true_")) {
      CorrectionRun run = new CorrectionRun(POINT, model);
      run.files().point(file.toString());
      run.requireClearRemarks();
    } else {
      CorrectionRun run = new CorrectionRun(CORRECT, model);
      run.files().mapHeadings(headings(bytes));
      run.correct(file, "csv");
      if (Arrays.hashCode(bytes) % 256 == 0) {
        requireSameOnThreads(text, scratch);
      }
    }
  }

  /** A table that has the heading RNG is read with its own headings mapped. */
  static HeadingMap headings(byte[] table) {
    return new String(table, ISO_8859_1).contains("RNG") ? OWN_HEADINGS : HeadingMap.NONE;
  }

  /**
   * Tables of positions, of refractivity and of weather have one reader, and differ by a column.
   */
  static void sideTable(byte[] bytes, Scratch scratch) throws IOException {
    String text = new String(bytes, ISO_8859_1);
    if (text.contains("pad")) {
      positions(bytes, scratch);
    } else if (text.contains("above_station")) {
      AirFiles.profile(bytes, scratch);
    } else {
      weather(bytes, scratch);
    }
  }

  static void weather(byte[] bytes, Scratch scratch) throws IOException {
    CorrectionRun run =
        new CorrectionRun(CORRECT, CorrectionRun.model(bytes, ModelName.SINGLE_LAYER));
    run.files().readWeather(List.of(scratch.file("weather", bytes)), HeadingMap.NONE);
    run.correct(scratch.constant("row", ROW), "csv");
  }

  static void prediction(byte[] bytes, Scratch scratch) throws IOException {
    Path file = scratch.file("prediction", bytes);
    try (RereadableInput input = RereadableInput.of(file)) {
      Prediction.read(input, null, FileRemarks.IGNORED);
    }
    CorrectionRun run = new CorrectionRun(CORRECT, ModelName.MENDES_PAVLIS);
    run.files().readGeometry(List.of(file), null, List.of(scratch.constant("pad", PAD)));
    run.correct(scratch.constant("range", BARE_RANGE), "csv");
  }

  static void positions(byte[] bytes, Scratch scratch) throws IOException {
    StationPositions positions = new StationPositions();
    try (RereadableInput input = RereadableInput.of(scratch.file("positions", bytes))) {
      positions.read(input);
    }
    GroundStation station = positions.at("7080", Timestamps.parseNs(TIME), Refusals::remark);
    if (station != null) {
      Refusals.expect(Math.abs(station.site().heightM()) < 1e5, "a station off the Earth", station);
    }
  }

  /** Repeats the rows until there are several batches of them. */
  private static void requireSameOnThreads(String text, Scratch scratch) throws IOException {
    String rows = text.substring(text.indexOf('\n') + 1) + "\n";
    int copies = (int) Math.min(2100 / rows.lines().count(), 300_000 / rows.length());
    Path file = scratch.file("long", (text + "\n" + rows.repeat(copies)).getBytes(ISO_8859_1));
    CorrectionRun several = new CorrectionRun(CORRECT, ModelName.SINGLE_LAYER);
    several.files().useThreads(3);
    byte[] expected = new CorrectionRun(CORRECT, ModelName.SINGLE_LAYER).correct(file, "csv");
    Refusals.expect(
        Arrays.equals(several.correct(file, "csv"), expected), "threads change the result", copies);
  }

  /** What is written must itself be read without an accident. */
  private static void correctOrRewrite(
      byte[] bytes, Scratch scratch, String format, ModelName formula) throws IOException {
    boolean rewrites = bytes.length % 2 == 0;
    byte[] written =
        new CorrectionRun(CORRECT, CorrectionRun.model(bytes, formula))
            .correct(scratch.file("input", bytes), rewrites ? format : "csv");
    if (bytes.length % 8 == 0) {
      new CorrectionRun(CORRECT, formula).correct(scratch.file("rewritten", written), "csv");
    }
  }
}
