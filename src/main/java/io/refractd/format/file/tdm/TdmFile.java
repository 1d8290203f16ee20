package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.Relay;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.format.file.WeatherSeries;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A Tracking Data Message. It is written again in the syntax that it came in. */
public final class TdmFile implements TrackingFile {

  private final RereadableInput input;
  private final @Nullable TdmRange setting;
  private boolean hasWeather;

  public TdmFile(RereadableInput input, @Nullable TdmRange setting) {
    this.input = input;
    this.setting = setting;
  }

  /** Adds a message's weather to a series. Weather from more than one place is an error. */
  public static void readWeather(RereadableInput input, WeatherSeries series, FileRemarks remarks)
      throws IOException {
    Set<String> stations =
        MessageLookAhead.of(input, null, unused -> series, remarks, 1).weatherPlaces();
    if (stations.size() > 1) {
      throw new IllegalArgumentException(
          "it has the weather of several places, "
              + quote(String.join(", ", stations))
              + "; keep one");
    }
  }

  @Override
  public boolean hasWeather() {
    return hasWeather;
  }

  @Override
  public void read(RangeCorrector corrector) throws IOException {
    correctAll(lookAhead(corrector), corrector, null);
  }

  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    MessageLookAhead message = lookAhead(corrector);
    TdmRewriter rewriter = new TdmRewriter(input, message, corrector);
    correctAll(message, corrector, rewriter);
    rewriter.write(out);
  }

  private MessageLookAhead lookAhead(RangeCorrector corrector) throws IOException {
    MessageLookAhead message =
        MessageLookAhead.of(input, setting, WeatherSeries::new, corrector, corrector.threads());
    hasWeather = message.hasWeather();
    message.requireCorrectable(
        corrector.anglesOnly() || (corrector.assumesRanges() && !message.hasRanges()), corrector);
    return message;
  }

  private void correctAll(
      MessageLookAhead message, RangeCorrector corrector, @Nullable TdmRewriter rewriter)
      throws IOException {
    try (Relay relay = new Relay(corrector, corrector.threads(), Relay.SAMPLES_AHEAD)) {
      RecordCorrection records = new RecordCorrection(message, corrector, relay);
      EntryCursor cursor = new EntryCursor(message, TdmSyntax.open(input, null));
      for (TdmEntry entry = cursor.next(); entry != null; entry = cursor.next()) {
        Observable kind = entry.kind();
        SegmentSeries segment = cursor.segment();
        if (segment == null) {
          if (kind != null) {
            relay.complain(entry.line(), entry.key() + " is outside any segment");
          }
        } else if (kind != null && rewriter == null) {
          records.tabulate(entry, kind, segment);
        } else if (kind != null && rewriter != null) {
          records.shift(entry, kind, segment, rewriter);
        } else if (rewriter != null && cursor.isMisplacedComment()) {
          rewriter.hoist(entry, segment);
        }
      }
    }
  }
}
