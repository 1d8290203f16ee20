package io.refractd.station;

import io.refractd.format.record.LayoutReview;
import io.refractd.format.record.RecordLayout;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What {@code check} says of layouts that have no mistakes. */
public final class LayoutNotes {
  private LayoutNotes() {}

  /** What each field can hold, to be read beside the maker's table. */
  public static List<String> summary(RecordLayout layout) {
    return Stream.concat(
            Stream.of(layout.name() + ": no mistakes in a record of " + layout.bytes() + " bytes"),
            layout.fields().stream().map(f -> "  " + f.name() + " " + LayoutReview.reach(f)))
        .toList();
  }

  public static List<String> warnings(RecordLayout layout) {
    return named(layout, LayoutReview.warnings(layout)).toList();
  }

  /** The warnings about all of a station's layouts, each given once. */
  public static List<String> warnings(Station station) {
    List<RecordLayout> in =
        station.inputs().stream().map(Station.Input::layout).filter(Objects::nonNull).toList();
    List<RecordLayout> out =
        station.outputs().stream().map(Station.Output::layout).filter(Objects::nonNull).toList();
    return Stream.concat(
            Stream.concat(in.stream(), out.stream()).flatMap(layout -> warnings(layout).stream()),
            out.stream().flatMap(layout -> ofOutput(layout, in)))
        .distinct()
        .toList();
  }

  private static Stream<String> ofOutput(RecordLayout layout, List<RecordLayout> inputs) {
    boolean isAnInputs = inputs.stream().anyMatch(in -> in.fingerprint() == layout.fingerprint());
    return named(layout, LayoutReview.outputWarnings(layout, isAnInputs));
  }

  private static Stream<String> named(RecordLayout layout, List<String> warnings) {
    return warnings.stream().map(text -> layout.name() + ": warning: " + text);
  }
}
