package io.refractd.format.file.ephemeris;

import static io.refractd.support.text.MessageWording.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.format.file.SatelliteChoice;
import io.refractd.format.file.decay.ElementsFile;
import io.refractd.orbit.Arcs;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.ElementSets;
import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.OrekitFrames;
import io.refractd.orbit.PositionTable;
import io.refractd.support.text.OrekitTime;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;
import org.orekit.bodies.CelestialBodies;
import org.orekit.data.CompositeDataContext;
import org.orekit.data.DataContext;
import org.orekit.data.DataSource;
import org.orekit.errors.OrekitException;
import org.orekit.errors.OrekitMessages;
import org.orekit.files.ccsds.definitions.FrameFacade;
import org.orekit.files.ccsds.ndm.ParserBuilder;
import org.orekit.files.ccsds.ndm.odm.oem.Oem;
import org.orekit.files.ccsds.ndm.odm.oem.OemMetadata;
import org.orekit.files.ccsds.ndm.odm.oem.OemSegment;
import org.orekit.files.sp3.SP3;
import org.orekit.files.sp3.SP3Coordinate;
import org.orekit.files.sp3.SP3Ephemeris;
import org.orekit.files.sp3.SP3Parser;
import org.orekit.frames.Frame;
import org.orekit.utils.Constants;
import org.orekit.utils.TimeStampedPVCoordinates;

/** Reads the kinds that need Orekit: OEM, SP3 and mean elements. Nothing else loads this class. */
final class OrekitReader {
  private static final Pattern EARTH_FIXED = Pattern.compile("ITRF.*|IG[SB].*|WGS.?84|EC(EF|R)");
  private static final Pattern LINE_NUMBER = Pattern.compile("line (?:number )?(\\d+(?:,\\d{3})*)");
  private static final double MU = Constants.WGS84_EARTH_MU;

  private OrekitReader() {}

  static Ephemeris read(Prediction.Kind kind, String text, SatelliteChoice choice)
      throws IOException {
    try {
      return switch (kind) {
        case OEM -> oem(text, choice);
        case SP3 -> sp3(text, choice);
        default -> new ElementSets(ElementsFile.forSgp4(text, choice));
      };
    } catch (OrekitException | ArithmeticException e) {
      throw damaged(kind, e);
    }
  }

  private static Ephemeris oem(String text, SatelliteChoice choice) {
    if (text.contains("<!DOCTYPE")) {
      throw new IllegalArgumentException("an OEM in XML may have no DOCTYPE");
    }
    Oem oem =
        parse(
            Prediction.Kind.OEM,
            text.strip(),
            source ->
                new ParserBuilder(context()).withMu(MU).buildOemParser().parseMessage(source));
    List<Arcs.Arc> arcs = new ArrayList<>();
    for (OemSegment segment : oem.getSegments()) {
      OemMetadata about = segment.getMetadata();
      if (choice.takes(
          Objects.toString(about.getObjectID(), ""), Objects.toString(about.getObjectName(), ""))) {
        Frame frame = frame(about);
        PositionTable table = table(segment.getCoordinates(), frame);
        long startNs = Math.max(table.startNs(), OrekitTime.posixNs(segment.getStart()));
        long endNs = Math.min(table.endNs(), OrekitTime.posixNs(segment.getStop()));
        if (startNs > endNs) {
          throw new IllegalArgumentException(
              "a segment has no position from its start to its stop");
        }
        arcs.add(arc(table, startNs, endNs, frame));
      }
    }
    choice.requireOne();
    return new Arcs(List.copyOf(arcs));
  }

  /** Null if the positions turn with the Earth already. */
  private static @Nullable Frame frame(OemMetadata about) {
    String centre = about.getCenter().getName();
    if (!centre.equalsIgnoreCase("EARTH")) {
      throw new IllegalArgumentException("the orbit is round " + quote(centre) + ", not the Earth");
    }
    FrameFacade frame = about.getReferenceFrame();
    String name = frame.getName().toUpperCase(Locale.ROOT);
    if (EARTH_FIXED.matcher(name).matches()) {
      return null;
    }
    if (frame.asFrame() == null) {
      throw new IllegalArgumentException(
          "REF_FRAME " + quote(name) + " is not known; use ITRF, EME2000, GCRF or TEME");
    }
    if (about.getFrameEpoch() != null && !name.matches("EME2000|J2000|[GI]CRF")) {
      throw new IllegalArgumentException("a frame that is frozen at REF_FRAME_EPOCH is not read");
    }
    return frame.asFrame();
  }

  private static Ephemeris sp3(String text, SatelliteChoice choice) {
    SP3 sp3 =
        parse(
            Prediction.Kind.SP3,
            text.strip().lines().filter(line -> !line.isBlank()).collect(Collectors.joining("\n")),
            new SP3Parser(MU, PositionTable.POINTS, name -> Frame.getRoot(), OrekitTime.scales())
                ::parse);
    List<SP3Coordinate> rows = new ArrayList<>();
    for (SP3Ephemeris satellite : sp3.getSatellites().values()) {
      if (choice.takes(satellite.getId())) {
        satellite.getSegments().forEach(segment -> rows.addAll(segment.getCoordinates()));
      }
    }
    choice.requireOne();
    // The format is Earth-fixed, but some programs write inertial positions in it.
    Frame frame =
        switch (Objects.toString(sp3.getHeader().getCoordinateSystem(), "").strip()) {
          case "GCRF", "ICRF" -> OrekitFrames.frames().getGCRF();
          case "J2000", "EME00", "EME2K" -> OrekitFrames.frames().getEME2000();
          default -> null;
        };
    PositionTable table = table(rows, frame);
    return new Arcs(List.of(arc(table, table.startNs(), table.endNs(), frame)));
  }

  private static Arcs.Arc arc(
      PositionTable table, long startNs, long endNs, @Nullable Frame frame) {
    return new Arcs.Arc(table, startNs, endNs, frame == null ? 0 : OrekitFrames.TURN_DOUBT_RAD);
  }

  /** Either kind may hold a burn, or lack some rows, so the table judges its own error. */
  private static PositionTable table(
      List<? extends TimeStampedPVCoordinates> rows, @Nullable Frame frame) {
    PositionRows positions = new PositionRows();
    for (TimeStampedPVCoordinates row : rows) {
      Vector3D at = row.getPosition();
      positions.put(
          OrekitTime.taiNs(row.getDate()),
          frame == null
              ? new EarthFixed(at.getX(), at.getY(), at.getZ())
              : OrekitFrames.earthFixed(at, frame, row.getDate()));
    }
    return positions.table(PositionTable.Clock.TAI, PositionTable.Motion.POWERED);
  }

  /** Orekit's parsers meet some damage with whatever exception the JDK throws. */
  @SuppressWarnings("checkstyle:IllegalCatch")
  private static <T> T parse(Prediction.Kind kind, String text, Function<DataSource, T> parser) {
    DataSource.StreamOpener bytes = () -> new ByteArrayInputStream(text.getBytes(UTF_8));
    try {
      return parser.apply(new DataSource(kind.name(), bytes));
    } catch (RuntimeException e) {
      throw damaged(kind, e);
    }
  }

  private static IllegalArgumentException damaged(Prediction.Kind kind, RuntimeException error) {
    if (kind == Prediction.Kind.ELEMENTS) {
      return new IllegalArgumentException("the elements give no orbit that SGP4 can follow", error);
    }
    String detail = "it is cut off, or a value is missing or malformed";
    if (error instanceof OrekitException known) {
      Matcher line = LINE_NUMBER.matcher(known.getMessage(Locale.ENGLISH));
      if (known.getSpecifier() == OrekitMessages.UNINITIALIZED_VALUE_FOR_KEY) {
        detail = "it lacks " + known.getParts()[0];
      } else if (line.find()) {
        detail = "something is malformed or out of place near line " + line.group(1);
      }
    }
    return new IllegalArgumentException("this cannot be read as " + kind + ": " + detail, error);
  }

  /** The parser looks a centre up among the planets, which need data files. Its name is enough. */
  private static DataContext context() {
    Object noBodies =
        Proxy.newProxyInstance(
            CelestialBodies.class.getClassLoader(),
            new Class<?>[] {CelestialBodies.class},
            (proxy, method, arguments) -> null);
    return new CompositeDataContext(
        OrekitTime.scales(), OrekitFrames.frames(), (CelestialBodies) noBodies, null, null);
  }
}
