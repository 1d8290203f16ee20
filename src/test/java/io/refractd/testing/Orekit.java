package io.refractd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.orekit.data.DataSource;
import org.orekit.data.LazyLoadedDataContext;
import org.orekit.files.ccsds.ndm.ParserBuilder;
import org.orekit.files.ccsds.ndm.tdm.Observation;
import org.orekit.files.ilrs.CRD;
import org.orekit.files.ilrs.CRDParser;
import org.orekit.time.DateComponents;
import org.orekit.time.OffsetModel;

/** Orekit's parsers, as a second reader of what we write. */
public final class Orekit {
  private static final LazyLoadedDataContext CONTEXT = new LazyLoadedDataContext();

  static {
    // No file here spans a leap second, so one offset serves.
    CONTEXT
        .getTimeScales()
        .addUTCTAIOffsetsLoader(() -> List.of(new OffsetModel(new DateComponents(1972, 1, 1), 10)));
  }

  private Orekit() {}

  public static org.orekit.time.TimeScale utc() {
    return CONTEXT.getTimeScales().getUTC();
  }

  public static List<CRD.CRDDataBlock> crd(String text) throws IOException {
    return new CRDParser(CONTEXT.getTimeScales().getUTC()).parse(source(text)).getDataBlocks();
  }

  /** The values of one keyword, in metres, seconds and radians. */
  public static double[] tdm(String text, String keyword) {
    return new ParserBuilder(CONTEXT)
        .buildTdmParser().parseMessage(source(text)).getSegments().stream()
            .flatMap(segment -> segment.getData().getObservations().stream())
            .filter(observation -> observation.getType().name().equals(keyword))
            .mapToDouble(Observation::getMeasurement)
            .toArray();
  }

  private static DataSource source(String text) {
    return new DataSource(
        "ours", (DataSource.StreamOpener) () -> new ByteArrayInputStream(text.getBytes(UTF_8)));
  }
}
