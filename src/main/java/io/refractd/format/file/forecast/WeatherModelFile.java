package io.refractd.format.file.forecast;

import io.refractd.air.PressureLevels;
import io.refractd.air.Site;
import io.refractd.format.file.InputFiles;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOFunction;

/**
 * A weather model's file, of a kind that is told from its first bytes. For one thread.
 *
 * @param reader gives a site's air for each of the file's times; nothing if it is outside the area
 */
public record WeatherModelFile(Path file, IOFunction<Site, List<SiteForecast>> reader) {
  private static final int HEAD_BYTES = 256;

  /** Opens a file, or throws with a message for the user. */
  public static WeatherModelFile open(Path file) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      // A bulletin's heading may come before the first message.
      in.mark(HEAD_BYTES);
      String start =
          TextDecoding.read(new ByteArrayInputStream(in.readNBytes(HEAD_BYTES)), HEAD_BYTES)
              .strip();
      in.reset();
      if (start.startsWith("{") || start.startsWith("[")) {
        return new WeatherModelFile(file, new OpenMeteoReader(file, in)::read);
      }
      // ecCodes opens the file for itself.
      if (start.contains("GRIB") && InputFiles.isPlain(file)) {
        return new WeatherModelFile(file, new GribReader(file, new EcCodes())::read);
      }
      throw new IOException("it is neither GRIB nor Open-Meteo's JSON; unpack it if it is packed");
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }

  /**
   * The usable forecasts for a site, whose longitude must be known.
   *
   * @param notes hears if the file is far from the site, or if some of its times are left out
   * @throws IOException if it is damaged or nothing in it is usable, with a message for the user
   */
  public List<SiteForecast> forecasts(Site site, Consumer<String> notes) throws IOException {
    List<SiteForecast> all;
    try {
      all = reader.apply(site);
    } catch (IOException | RuntimeException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
    List<SiteForecast> usable = new ArrayList<>();
    String fault = null;
    int faulty = 0;
    for (SiteForecast one : all) {
      List<String> findings = new ArrayList<>();
      PressureLevels column = one.column().screened(site, findings::add);
      String shortcoming = column.shortcoming(site);
      if (shortcoming == null && steepestM(one) < 0.015) {
        usable.add(
            new SiteForecast(one.name(), one.run(), one.valid(), column, one.north(), one.east()));
      } else {
        findings.add(shortcoming == null ? "no air has its gradients" : shortcoming);
      }
      if (!findings.isEmpty() && faulty++ == 0) {
        fault = one.valid() + ": " + String.join("; ", findings);
      }
    }
    if (all.isEmpty()) {
      notes.accept(file + ": it does not cover the site");
    } else if (usable.isEmpty()) {
      throw new IOException(file + ": " + fault);
    } else if (fault != null) {
      notes.accept(
          file + ": " + faulty + " of its times are left out, in whole or in part; " + fault);
    }
    return usable;
  }

  private static double steepestM(SiteForecast one) {
    return Math.hypot(
        Math.abs(one.north().dryM()) + Math.abs(one.north().wetM()),
        Math.abs(one.east().dryM()) + Math.abs(one.east().wetM()));
  }
}
