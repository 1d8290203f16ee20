package io.refractd.tool.correct;

import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.file.RangeObservation;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.correct.PassGeometry.LocatedRange;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table of a tracking file: a row for each range, with all that is needed to correct it again.
 */
final class TrackingTable {
  private static final List<Quantity> USUAL =
      List.of(
          Quantity.RANGE,
          Quantity.AZIMUTH,
          Quantity.ELEVATION,
          Quantity.RANGE_RATE,
          Quantity.ELEVATION_RATE,
          Quantity.PRESSURE,
          Quantity.TEMPERATURE,
          Quantity.HUMIDITY,
          Quantity.WAVELENGTH,
          Quantity.LATITUDE,
          Quantity.HEIGHT);

  private static final List<Quantity> SURVEYED =
      List.of(Quantity.LONGITUDE, Quantity.ELLIPSOID_HEIGHT);

  private final CorrectedCsvWriter row;
  private final CorrectionSettings settings;
  private final boolean showsFilter;
  private final List<Quantity> quantities;
  private boolean hasHeader;

  TrackingTable(
      CorrectedCsvWriter writer,
      CorrectionSettings settings,
      boolean showsFilter,
      boolean locates) {
    row = writer;
    this.settings = settings;
    this.showsFilter = showsFilter;
    quantities =
        Stream.of(
                USUAL,
                settings.log().series().quantities(),
                locates ? SURVEYED : List.<Quantity>of())
            .flatMap(Collection::stream)
            .distinct()
            .toList();
  }

  void add(LocatedRange located, @Nullable String cause, Sample frame) {
    RangeObservation range = located.observation();
    start(range.filter());
    if (range.inLeapSecond()) {
      row.row().add(new TextBuffer(32).addTime(range.timeNs()).toString().replace(":59.", ":60."));
    } else if (range.timeNs() != 0) {
      row.row().addTime(range.timeNs());
    }
    row.row().add(',');
    CsvEncoder.addField(range.station(), row.row()).add(',');
    CsvEncoder.addField(range.target(), row.row()).add(',');
    for (Quantity quantity : quantities) {
      boolean ofSite = quantity == Quantity.LATITUDE || quantity == Quantity.HEIGHT;
      row.number(
          ofSite ? settings.known(range.values(), quantity) : range.values().get(quantity),
          decimals(quantity));
    }
    row.row().addInteger(frame.state()).add(',');
    row.number(located.predictedRangeM(), TextBuffer.METRE_DECIMALS);
    CsvEncoder.addField(Objects.toString(cause, ""), row.row()).add(',');
    row.end(frame);
  }

  void reject(String cause) {
    start("");
    CsvEncoder.addField(cause, row.row().add(",".repeat(quantities.size() + 5))).add(',');
    row.endRejected();
  }

  /** The header waits for the first row, so that a file that is refused gives no output. */
  private void start(String filter) {
    if (!hasHeader) {
      hasHeader = true;
      List<String> headings = new ArrayList<>(List.of("time", "station", "target"));
      quantities.forEach(quantity -> headings.add(quantity.key()));
      headings.addAll(List.of("state", "predicted_range_m", "cause"));
      endWithFilter("filter");
      row.header(headings);
    }
    endWithFilter(filter);
  }

  private void endWithFilter(String text) {
    if (showsFilter) {
      row.showPlain(text);
    }
  }

  private int decimals(Quantity quantity) {
    return switch (quantity) {
      case LATITUDE ->
          quantities.containsAll(SURVEYED) ? TextBuffer.DEGREE_DECIMALS : TextBuffer.METRE_DECIMALS;
      case LONGITUDE, AZIMUTH, ELEVATION, ELEVATION_RATE -> TextBuffer.DEGREE_DECIMALS;
      case RANGE, RANGE_RATE, ZENITH_DELAY, GRADIENT_NORTH, GRADIENT_EAST ->
          TextBuffer.METRE_DECIMALS;
      default -> 4;
    };
  }
}
