package io.refractd.format.file.sounding;

import io.refractd.air.Sounding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads what {@code bufr_dump} prints of a file, without running it. */
public final class BufrListing {
  private BufrListing() {}

  public static void read(Path listing, Consumer<Sounding> found, Consumer<String> notes)
      throws IOException {
    BufrReader.parse(listing, new SoundingBuilder("listing", found, notes));
  }
}
