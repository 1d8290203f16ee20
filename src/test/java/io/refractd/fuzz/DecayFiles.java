package io.refractd.fuzz;

import static io.refractd.fuzz.Refusals.expect;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.format.file.decay.DensityFile;
import io.refractd.format.file.decay.ElementsFile;
import io.refractd.orbit.DensityTable;
import io.refractd.orbit.ObservedOrbit;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/** The targets for the files that {@code decay} reads. */
final class DecayFiles {
  private DecayFiles() {}

  static void twoLineElements(byte[] bytes, Scratch scratch) throws IOException {
    String[] lines = new String(bytes, ISO_8859_1).split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      // A question mark in the last column asks for the right checksum.
      if (lines[i].length() == 69 && lines[i].endsWith("?")) {
        String body = lines[i].substring(0, 68);
        int sum = body.chars().map(c -> c == '-' ? 1 : Math.max(0, Character.digit(c, 10))).sum();
        lines[i] = body + sum % 10;
      }
    }
    orbits(text(String.join("\n", lines).getBytes(ISO_8859_1)));
  }

  static void meanElements(byte[] bytes, Scratch scratch) throws IOException {
    orbits(text(bytes));
  }

  /** Tables of orbits and of densities have one reader. */
  static void table(byte[] bytes, Scratch scratch) throws IOException {
    if (new String(bytes, ISO_8859_1).contains("density")) {
      DensityTable table = DensityFile.read("-", text(bytes));
      double kgPerM3 = table.interpolated().kgPerM3((table.lowestKm() + table.highestKm()) / 2);
      expect(kgPerM3 >= 0 && kgPerM3 < 10, "an impossible density", kgPerM3);
    } else {
      orbits(text(bytes));
    }
  }

  private static void orbits(InputStream in) throws IOException {
    for (ObservedOrbit observed : ElementsFile.read("-", in, null)) {
      expect(observed.orbit().perigeeHeightKm() > 0, "an orbit under the ground", observed);
      expect(Double.isFinite(observed.orbit().periodS()), "an endless orbit", observed);
    }
  }

  private static InputStream text(byte[] bytes) {
    return new ByteArrayInputStream(bytes);
  }
}
