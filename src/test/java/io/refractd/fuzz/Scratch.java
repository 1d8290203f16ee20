package io.refractd.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The one folder that a target may write in. */
record Scratch(Path folder) {
  /** Writes a file that is the same for every input, unless it is there. */
  Path constant(String name, byte[] bytes) throws IOException {
    return Files.exists(folder.resolve(name)) ? folder.resolve(name) : file(name, bytes);
  }

  /** Writes a file, replacing the one from the last input. */
  Path file(String name, byte[] bytes) throws IOException {
    Path file = folder.resolve(name);
    // Some file systems wait for the disk when a file is cut short and written again.
    Files.deleteIfExists(file);
    return Files.write(file, bytes);
  }
}
