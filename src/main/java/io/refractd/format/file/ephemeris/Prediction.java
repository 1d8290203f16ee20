package io.refractd.format.file.ephemeris;

import io.refractd.format.file.FileKind;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.SatelliteChoice;
import io.refractd.orbit.Ephemeris;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of one target.
 *
 * @param target the ILRS identifier, of seven digits; empty if the file does not give it
 */
public record Prediction(Kind kind, String target, Ephemeris ephemeris) {
  /** The kind of file. {@code ELEMENTS} are TLE or OMM, and have no start or end of their own. */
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
          default -> TrajectoryReader.read(input, choice);
        };
    choice.requireOne();
    return prediction;
  }
}
