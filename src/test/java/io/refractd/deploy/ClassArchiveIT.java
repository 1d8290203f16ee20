package io.refractd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The launcher uses the class archive that the build has had it make, and does without any other.
 */
class ClassArchiveIT {
  @TempDir Path root;

  @Test
  void theBuildsArchiveIsUsedUnlessItIsTurnedOff() throws Exception {
    assertThat(isShared(Program.LAUNCHER, "")).isTrue();
    assertThat(isShared(Program.LAUNCHER, "off")).isFalse();
  }

  @Test
  void anArchiveThatIsMissingOrWasMadeForAnotherJarIsPassedOverInSilence() throws Exception {
    Path built = Path.of("target").toAbsolutePath();
    Files.createDirectory(root.resolve("bin"));
    Output.of(root, "cp", "-r", built + "/lib", built + "/refractd.jar", ".");
    Output.of(root, "cp", Program.LAUNCHER, "bin");
    String launcher = root + "/bin/refractd";
    assertThat(isShared(launcher, "")).as("missing").isFalse();
    assertThat(root.resolve("class-archive")).doesNotExist();

    Files.setLastModifiedTime(
        root.resolve("refractd.jar"), FileTime.fromMillis(1_000_000_000_000L));
    Output.of(root, "cp", "-r", built + "/class-archive", ".");
    assertThat(isShared(launcher, "")).as("another jar's").isFalse();
  }

  private boolean isShared(String launcher, String sharing) throws Exception {
    List<String> command = List.of("env", "REFRACTD_SHARING=" + sharing, launcher, "--version");
    try (Program program =
        new Program(root, "-Xlog:class+load:file=loaded.txt::filecount=0", command)) {
      assertThat(program.exitStatus()).isZero();
      assertThat(program.out() + program.err()).matches("refractd \\S+\n");
    }
    return Files.readString(root.resolve("loaded.txt"))
        .contains("io.refractd.cli.Main source: shared objects file");
  }
}
