package io.refractd.format.file.tdm;

import static java.lang.Double.NaN;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.RadioBand;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a segment says of the frequencies on the two legs of its path. */
final class SegmentCarrier {
  private static final Pattern BAND_WORD = Pattern.compile("BAND|[^A-Z]");
  private static final Map<String, Double> BANDS_MHZ =
      Stream.of(RadioBand.values()).collect(Collectors.toMap(RadioBand::name, RadioBand::usualMhz));

  private final SegmentMetadata metadata;
  private final String path;

  // The ionosphere cannot tell a ramp or a Doppler shift, so one value serves a segment.
  private double sentMhz = NaN;
  private double receivedMhz = NaN;
  private @Nullable Quantity tuned;
  private double tunedMhz;

  SegmentCarrier(SegmentMetadata metadata) {
    this.metadata = metadata;
    path = metadata.word("PATH");
  }

  /** Notes a record if it gives a whole frequency, and not only its difference from another. */
  void see(TdmEntry entry) {
    if (entry.kind() != null && entry.kind() != Observable.FREQUENCY) {
      return;
    }
    boolean sent = entry.key().startsWith("TRANSMIT_FREQ_") && !entry.key().contains("RATE");
    if (sent || entry.key().startsWith("RECEIVE_FREQ")) {
      double offsetHz = sent ? NaN : metadata.offsetHz();
      double mhz = (entry.numberOrNan() + (Double.isNaN(offsetHz) ? 0 : offsetHz)) / 1e6;

      if (Double.isNaN(mhz) || Quantity.FREQUENCY.isImpossible(mhz)) {
        return;
      }
      if (sent && (path.isEmpty() || entry.key().endsWith(path.substring(0, 1)))) {
        sentMhz = mhz;
      } else if (!sent) {
        receivedMhz = mhz;
      }
    }
  }

  /**
   * Gives a row the frequency of both legs together, which is only nominal if a band stands in for
   * either. What this segment lacks may be in another of the same link.
   */
  void tune(QuantityValues row, List<SegmentSeries> link) {
    if (tuned == null) {
      tuned = combine(link);
    }
    row.set(tuned, tunedMhz);
  }

  private Quantity combine(List<SegmentSeries> link) {
    double upBandMhz = bandMhz("TRANSMIT_BAND");
    double downBandMhz = bandMhz("RECEIVE_BAND");
    for (int i = 0; i < link.size(); i++) {
      SegmentCarrier other = link.get(i).carrier;
      if (other.path.equals(path)) {
        sentMhz = orInBand(sentMhz, other.sentMhz, upBandMhz);
        receivedMhz = orInBand(receivedMhz, other.receivedMhz, downBandMhz);
      }
    }

    double upMhz = sentMhz;
    double downMhz = receivedMhz;
    double turnaround =
        Decimals.parse(metadata.word("TURNAROUND_NUMERATOR"))
            / Decimals.parse(metadata.word("TURNAROUND_DENOMINATOR"));
    if (metadata.isOneWay()) {
      upMhz = or(receivedMhz, sentMhz);
      upBandMhz = or(downBandMhz, upBandMhz);
      downMhz = upMhz;
      downBandMhz = upBandMhz;
    } else if (turnaround > 0.01 && turnaround < 100) {
      upMhz = or(upMhz, downMhz / turnaround);
      downMhz = or(downMhz, upMhz * turnaround);
    } else {
      upMhz = orInBand(upMhz, receivedMhz, upBandMhz);
      downMhz = orInBand(downMhz, RadioBand.downlinkMhz(sentMhz), downBandMhz);
    }
    tunedMhz =
        RadioBand.combinedMhz(
            or(upMhz, or(upBandMhz, downBandMhz)), or(downMhz, or(downBandMhz, upBandMhz)));
    return Double.isNaN(upMhz + downMhz) ? Quantity.NOMINAL_FREQUENCY : Quantity.FREQUENCY;
  }

  /** A band is free text, such as S or X-BAND. */
  private double bandMhz(String key) {
    return BANDS_MHZ.getOrDefault(BAND_WORD.matcher(metadata.word(key)).replaceAll(""), NaN);
  }

  private static double orInBand(double mhz, double otherMhz, double bandMhz) {
    return Double.isNaN(bandMhz) || RadioBand.holds(bandMhz, otherMhz) ? or(mhz, otherMhz) : mhz;
  }

  private static double or(double value, double other) {
    return Double.isNaN(value) ? other : value;
  }
}
