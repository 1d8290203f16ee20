package io.refractd.format.file.ephemeris;

import io.refractd.format.file.FileKind;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.SatelliteChoice;
import io.refractd.format.file.decay.ElementsFile;
import io.refractd.orbit.Ephemeris;
import io.refractd.support.text.TextDecoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of one target.
 *
 * @param target the ILRS identifier, of seven digits; empty if the file does not give it
 */
public record Prediction(Kind kind, String target, Ephemeris ephemeris) {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int MOST_BYTES = 32 << 20;
  private static final Pattern SP3_START = Pattern.compile("\\s*#[a-d][PV ]\\d{4} ");

  /** The kind of file. {@code ELEMENTS} are TLE or OMM, and reach a month from their epochs. */
  public enum Kind {
    CPF,
    OEM,
    SP3,
    ELEMENTS,
    CSV
  }

  /**
   * Reads a file of any kind, which is told by its content. An error's message is for the user.
   *
   * @param satellite chooses one of several
   */
  public static Prediction read(
      RereadableInput input, @Nullable String satellite, FileRemarks remarks) throws IOException {
    SatelliteChoice choice = new SatelliteChoice(satellite);
    Prediction prediction =
        switch (FileKind.of(input.bytes())) {
          case CPF -> CpfReader.read(input, choice, remarks);
          default -> readOther(input, choice);
        };
    choice.requireOne();
    return prediction;
  }

  private static Prediction readOther(RereadableInput input, SatelliteChoice choice)
      throws IOException {
    String head =
        IOUtils.toString(
            TextDecoding.reader(new ByteArrayInputStream(input.bytes().readNBytes(HEAD_BYTES))));
    Kind kind =
        head.contains("CCSDS_OEM_VERS")
            ? Kind.OEM
            : SP3_START.matcher(head).lookingAt()
                ? Kind.SP3
                : ElementsFile.hasSets(head) ? Kind.ELEMENTS : Kind.CSV;
    if (kind == Kind.CSV) {
      return TrajectoryReader.read(input, choice);
    }
    String text =
        TextDecoding.read(
            input.bytes(), MOST_BYTES, TextDecoding.encodingOr(StandardCharsets.UTF_8));
    return new Prediction(kind, "", OrekitReader.read(kind, ElementsFile.unpadded(text), choice));
  }
}
