package io.refractd.atmosphere.source;

import java.util.List;

/** Every kind of source. The station file, the options, the status and the metrics follow this. */
public final class SourceKinds {
  public static final List<SourceKind<?>> ALL =
      List.of(SoundingSource.KIND, ForecastSource.KIND, GnssSource.KIND, IonosphereSource.KIND);

  private SourceKinds() {}
}
