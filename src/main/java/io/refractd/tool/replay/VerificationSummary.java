package io.refractd.tool.replay;

import io.refractd.daemon.journal.BuildIdentity;
import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.sample.Sample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Counts how many journalled frames are the same when they are recomputed. Another release's frames
 * may differ, since results improve, and that is no fault.
 */
public final class VerificationSummary {
  private static final int MOST_NAMED = 5;

  private record Field(String name, ToDoubleFunction<Sample> value) {}

  private static final List<Field> FIELDS =
      List.of(
          new Field("true_range_m", Sample::trueRangeM),
          new Field("true_elevation_deg", Sample::trueElevationDeg),
          new Field("true_range_rate_mps", Sample::trueRangeRateMps),
          new Field("range_sigma_m", Sample::rangeSigmaM),
          new Field("elevation_sigma_deg", Sample::elevationSigmaDeg),
          new Field("atmosphere", Sample::atmosphere),
          new Field("model", Sample::model),
          new Field("flags", Sample::flags),
          new Field("true_azimuth_deg", Sample::trueAzimuthDeg),
          new Field("azimuth_sigma_deg", Sample::azimuthSigmaDeg),
          new Field("range_rate_sigma_mps", Sample::rangeRateSigmaMps));

  /** Those that every release has journalled. */
  private static final List<Field> FIRST_FIELDS = FIELDS.subList(0, 8);

  private final Map<String, Double> largest = new LinkedHashMap<>();
  private final Set<BuildIdentity> builds = new LinkedHashSet<>();
  private final List<String> named = new ArrayList<>();
  private long same;
  private long different;
  private long superseded;
  private long unchecked;

  /** Counts the journal's present frame against its recomputed value, which is null if unknown. */
  public void add(FrameContextReader journal, Sample frame, @Nullable Sample again) {
    builds.add(journal.build());
    List<Field> fields =
        journal.isOfThisRelease() || !Double.isNaN(frame.trueAzimuthDeg()) ? FIELDS : FIRST_FIELDS;
    if (again != null && fields.stream().allMatch(field -> agrees(field, frame, again))) {
      same++;
    } else if (again == null || !journal.isSure()) {
      unchecked++;
    } else {
      different++;
      superseded += journal.isOfThisRelease() ? 0 : 1;
      for (Field field : fields) {
        if (!agrees(field, frame, again)) {
          double was = field.value().applyAsDouble(frame);
          double is = field.value().applyAsDouble(again);
          largest.merge(
              field.name(),
              Double.isNaN(was - is) ? Double.POSITIVE_INFINITY : Math.abs(was - is),
              Math::max);
          if (named.size() < MOST_NAMED && journal.isOfThisRelease()) {
            named.add(
                "frame %s of run %s: %s is %s, and would now be %s"
                    .formatted(frame.sequence(), frame.run(), field.name(), was, is));
          }
        }
      }
    }
  }

  public boolean isSound() {
    return different - superseded + unchecked == 0;
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>(named);
    largest.forEach(
        (name, size) ->
            lines.add(
                String.format(Locale.ROOT, "the largest difference in %s is %.3g", name, size)));
    for (BuildIdentity build : builds) {
      String checker =
          build.equals(BuildIdentity.THIS)
              ? ", as is this check"
              : "; checked by "
                  + BuildIdentity.THIS
                  + (build.release().equals(BuildIdentity.THIS.release())
                      ? ", whose last digits may differ"
                      : "");
      lines.add("written by " + build + checker);
    }
    if (superseded > 0) {
      lines.add(
          superseded + " of the different frames are from another release, so they are no fault");
    }
    String lost =
        unchecked == 0
            ? ""
            : ", " + unchecked + " not checked, as their weather or settings are lost";
    lines.add(
        "%s frames: %s the same bit for bit, %s different%s"
            .formatted(same + different + unchecked, same, different, lost));
    return lines;
  }

  private static boolean agrees(Field field, Sample one, Sample other) {
    return Double.compare(field.value().applyAsDouble(one), field.value().applyAsDouble(other))
        == 0;
  }
}
