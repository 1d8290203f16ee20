package io.refractd.fuzz;

import static io.refractd.fuzz.Refusals.expect;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.atmosphere.AirResolver;
import io.refractd.format.file.gnss.GnssRequest;
import io.refractd.format.file.tdm.TdmRange;
import io.refractd.model.ModelName;
import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.FileCorrection;
import io.refractd.tool.correct.WeatherLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** One run of {@code correct} or {@code point}, entered just below the slow parsing of options. */
final class CorrectionRun {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final FileCorrection files;

  CorrectionRun(CorrectionDirection direction, ModelName model) throws IOException {
    CorrectionSettings settings =
        new CorrectionSettings(
            new QuantityValues().set(Quantity.LATITUDE, 0).set(Quantity.HEIGHT, 0),
            null,
            "",
            model,
            Map.of(),
            RayTrace.surface(SiteFit.builtIn()),
            AirResolver.NONE,
            null,
            true,
            WeatherPolicy.DEFAULT,
            WeatherLog.empty(WeatherPolicy.DEFAULT, 0, null, new GnssRequest("", 0, 0, 0)),
            UnaryOperator.identity());
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8));
    files = new FileCorrection(terminal, direction, settings, "");
  }

  /** The ray trace is slow to prepare, so most inputs get a formula. */
  static ModelName model(byte[] input, ModelName formula) {
    return Arrays.hashCode(input) % 64 == 1 ? ModelName.RAY_TRACE : formula;
  }

  FileCorrection files() {
    return files;
  }

  /** Corrects a file, checks what is said and any table, and gives what was written. */
  byte[] correct(Path file, String to) throws IOException {
    files.correct(file.toString(), to, TdmRange.ONE_WAY, Double.NaN);
    requireSound(to);
    return out.toByteArray();
  }

  void requireSound(String to) {
    requireClearRemarks();
    if (to.equals("csv")) {
      requireSoundRows();
    }
  }

  void requireClearRemarks() {
    err.toString(UTF_8).lines().filter(line -> !line.isBlank()).forEach(Refusals::remark);
  }

  /** Our columns come last, so they are counted from the end, past whatever the input had. */
  private void requireSoundRows() {
    List<List<String>> rows =
        out.toString(UTF_8)
            .replaceAll("\"[^\"]*+\"", "")
            .lines()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    for (List<String> row : rows.stream().skip(1).toList()) {
      if (cell(rows.get(0), row, "flags").isEmpty()) {
        double rangeM = Decimals.parse(cell(rows.get(0), row, "range_correction_m"));
        double angleDeg = Decimals.parse(cell(rows.get(0), row, "elevation_correction_deg"));
        expect(!(Math.abs(rangeM) > 1e5), "an impossible range correction with no flag", row);
        expect(!(Math.abs(angleDeg) > 5), "an impossible bending with no flag", row);
        expect(!Double.isNaN(angleDeg), "no result and no flag", row);
      }
    }
  }

  private static String cell(List<String> header, List<String> row, String name) {
    return row.get(row.size() - header.size() + header.lastIndexOf(name));
  }
}
