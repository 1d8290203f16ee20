package io.refractd.tool.correct;

import io.refractd.format.file.ephemeris.Prediction;
import io.refractd.format.wire.FrameField;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.GroundStation;
import io.refractd.sample.Axis;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Unit;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A predicted pass as a station needs it: where to aim, and when to open the range gate. */
public final class PointingTable {
  private static final long SEARCH_STEP_NS = 10 * DayTime.NS_PER_S;

  private static final long SEARCH_NS = 5 * DayTime.NS_PER_DAY;

  private static final int PICOSECOND_DECIMALS = 12;

  /**
   * The times to fire at.
   *
   * @param startNs if empty, the prediction's own; and so for the end
   * @param leastElevationDeg times at which the target is truly lower get no row
   */
  public record Window(
      OptionalLong startNs, OptionalLong endNs, long stepNs, double leastElevationDeg) {}

  private final PassGeometry geometry;
  private final CorrectionSettings settings;
  private final Window window;
  private final FileDiagnostics messages;
  private final @Nullable GroundStation listed;
  private final GroundStation station;
  private final long lastNs;
  private final long startNs;
  private final long endNs;
  private final RowPreparer rows;
  private final QuantityValues values = new QuantityValues();
  private final Sample frame = new Sample();

  /**
   * Checks that the pass can be worked out.
   *
   * @throws IllegalArgumentException if not, with a message for the user
   */
  PointingTable(
      PassGeometry geometry, CorrectionSettings settings, Window window, FileDiagnostics messages) {
    this.geometry = geometry;
    this.settings = settings;
    this.window = window;
    this.messages = messages;
    List<Prediction> predictions = geometry.predictions();
    if (predictions.stream().map(Prediction::target).filter(id -> !id.isEmpty()).distinct().count()
        > 1) {
      throw new IllegalArgumentException("the predictions are of several targets; give one's");
    }
    if ((window.startNs().isEmpty() || window.endNs().isEmpty())
        && predictions.stream().anyMatch(one -> one.kind() == Prediction.Kind.ELEMENTS)) {
      throw new IllegalArgumentException(
          "element sets have no start or end; give --start and --end");
    }
    long firstNs =
        predictions.stream().mapToLong(one -> one.ephemeris().startNs()).min().orElseThrow();
    lastNs = predictions.stream().mapToLong(one -> one.ephemeris().endNs()).max().orElseThrow();
    startNs = window.startNs().orElse(firstNs);
    // The last pulse must reach the target within the prediction.
    endNs = window.endNs().orElse(lastNs - DayTime.NS_PER_S);
    if (Math.min(startNs, endNs) < firstNs || Math.max(startNs, endNs) > lastNs) {
      throw new IllegalArgumentException(
          "the prediction covers only " + DayTime.show(firstNs) + " to " + DayTime.show(lastNs));
    }
    if (endNs < startNs) {
      throw new IllegalArgumentException("--end is before --start");
    }
    listed = geometry.station("", startNs, messages);
    if (listed == null && geometry.hasPositions()) {
      throw new IllegalArgumentException(
          "--stations has no pad " + MessageWording.quote(geometry.pad("")));
    }
    station = geometry.stand(listed, values, text -> messages.warn(0, text)).station();
    settings.requireWeather();
    rows = new RowPreparer(settings);
    locate(0);
    if (!rows.prepare(values, "", "", null).sensor().isLaser() && !settings.hasFrequency()) {
      messages.warn(0, "there is no --wavelength-nm, so this pass is for a radar");
    }
  }

  void writeTo(CorrectedCsvWriter table) {
    long written = 0;
    long low = 0;
    for (long timeNs = startNs; timeNs <= endNs; timeNs += window.stepNs()) {
      Ephemeris.Sighting sighting = sight(timeNs);
      if (sighting == null) {
        messages.complainOnce(0, "a time gets no row: the prediction has a gap there, or ends");
      } else if (sighting.look().elevationDeg() < window.leastElevationDeg()) {
        low++;
      } else {
        if (written++ == 0) {
          table.append(List.of(FrameField.TRUE_AZIMUTH_DEG));
          table.header(
              List.of(
                  "time", "azimuth_deg", "true_range_m", "true_elevation_deg", "time_of_flight_s"));
        }
        point(timeNs, sighting);
        GroundStation.Look look = sighting.look();
        table.row().addTime(timeNs).add(',');
        table.number(frame.azimuthDeg(), TextBuffer.DEGREE_DECIMALS);
        table.number(look.rangeM(), TextBuffer.METRE_DECIMALS);
        table.number(look.elevationDeg(), TextBuffer.DEGREE_DECIMALS);
        table.number(Unit.TWO_WAY_S.fromStandard(frame.rangeM()), PICOSECOND_DECIMALS);
        table.end(frame);
      }
      messages.progress("times");
    }
    String below = "the target is below " + Decimals.plain(window.leastElevationDeg()) + " degrees";
    if (written == 0) {
      throw new IllegalArgumentException(below + " at all of these times" + nextRise());
    }
    if (low > 0) {
      messages.warn(0, low + " times get no row, since " + below);
    }
  }

  private void point(long timeNs, Ephemeris.Sighting sighting) {
    GroundStation.Look look = sighting.look();
    locate(timeNs);
    long staleNs = settings.log().fill(values, "");
    PreparedRow prepared = rows.prepare(values, "", "", null);
    RowConditions setup = prepared.setup();
    frame.clear().timeNs(timeNs).arrivedNs(staleNs).trueAzimuthDeg(look.azimuthDeg());
    frame.trueRangeRateMps(sighting.rangeRateMps()).trackRateDps(sighting.elevationRateDps());
    noteDrifts(timeNs, sighting, prepared.sensor().instrument().calibration().timeBiasS());
    prepared.point(frame.trueRangeM(look.rangeM()).trueElevationDeg(look.elevationDeg()), 0);
    PreparedRow.remark(frame, setup.air(), messages);
    setup.refusals().forEach(refusal -> messages.complainOnce(0, refusal));
    setup.doubts().forEach(text -> messages.warn(0, text));
    String doubt = Objects.requireNonNull(geometry.ephemeris(timeNs)).doubt(timeNs);
    if (doubt != null) {
      frame.flag(FrameFlag.OUTSIDE_MODEL.mask());
      messages.warn(0, doubt + ", so those rows are flagged outside-model");
    }
  }

  /** Gives the frame the mean rates since the true time of a measurement with its tag. */
  private void noteDrifts(long timeNs, Ephemeris.Sighting now, double biasS) {
    Ephemeris.Sighting then =
        biasS == 0 ? null : sight(timeNs - Math.round(biasS * DayTime.NS_PER_S));
    if (then != null) {
      frame
          .drift(Axis.AZIMUTH, (now.azimuthRateDps() + then.azimuthRateDps()) / 2, 0)
          .drift(Axis.ELEVATION, (now.elevationRateDps() + then.elevationRateDps()) / 2, 0)
          .drift(Axis.RANGE_RATE, (now.rangeRateMps() - then.rangeRateMps()) / biasS, 0);
    }
  }

  private void locate(long timeNs) {
    values.clear().timeNs(timeNs);
    if (listed != null) {
      PassGeometry.locate(values, listed);
    }
  }

  private Ephemeris.@Nullable Sighting sight(long timeNs) {
    Ephemeris ephemeris = geometry.ephemeris(timeNs);
    return ephemeris == null ? null : ephemeris.sight(station, timeNs, Ephemeris.Tag.TRANSMIT);
  }

  private String nextRise() {
    for (long timeNs = endNs;
        timeNs < Math.min(lastNs, endNs + SEARCH_NS);
        timeNs += SEARCH_STEP_NS) {
      Ephemeris ephemeris = geometry.ephemeris(timeNs);
      EarthFixed target = ephemeris == null ? null : ephemeris.at(timeNs, 0);
      if (target != null && station.look(target).elevationDeg() >= window.leastElevationDeg()) {
        return "; it is next above at " + DayTime.show(timeNs);
      }
    }
    return "";
  }
}
