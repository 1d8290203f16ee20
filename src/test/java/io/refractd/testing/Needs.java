package io.refractd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Skips a test that lacks something from outside, or fails it when {@code CI=true}. */
public final class Needs {
  private Needs() {}

  public static void program(String name) {
    that(
        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
            .anyMatch(directory -> Files.isExecutable(Path.of(directory, name))),
        name + " is not installed");
  }

  public static Path shared(String name) {
    Path path = Path.of("../shared", name);
    that(Files.exists(path), path + " is absent");
    return path;
  }

  public static void that(boolean present, String otherwise) {
    if ("true".equals(System.getenv("CI"))) {
      assertThat(present).as(otherwise).isTrue();
    }
    Assumptions.assumeTrue(present, otherwise);
  }
}
