package io.refractd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Program;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An installed copy makes its class archive, and uses it only while it is sound. */
class ClassArchiveIT {
  @TempDir Path root;

  @Test
  void theArchiveIsMadeOnceAndNoFaultOfItShows() throws Exception {
    Path built = Path.of("target").toAbsolutePath();
    Files.createDirectory(root.resolve("bin"));
    Output.of(root, "cp", "-a", built + "/lib", built + "/refractd.jar", ".");
    Output.of(root, "cp", Program.LAUNCHER, "bin");

    try (Program first = start("--version");
        Program second = start("--version")) {
      assertThat(first.exitStatus() + second.exitStatus()).isZero();
      assertThat(first.out()).matches("refractd \\S+\n").isEqualTo(second.out());
      assertThat(first.err() + second.err()).isEmpty();
    }
    Path folder = root.resolve("class-archive");
    Program.waitUntil(() -> Files.exists(folder) && names(folder).matches("\\S+jsa \\S+stamp"));
    Path archive = folder.resolve(names(folder).split(" ")[0]);
    assertThat(isShared()).isTrue();

    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThat(isShared()).as("where others can write").isFalse();
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));

    Path jar = root.resolve("refractd.jar");
    FileTime modified = Files.getLastModifiedTime(jar);
    Files.setLastModifiedTime(jar, FileTime.fromMillis(1_000_000_000_000L));
    assertThat(isShared()).as("stale").isFalse();
    Files.setLastModifiedTime(jar, modified);

    Files.setPosixFilePermissions(archive, PosixFilePermissions.fromString("rw-r--r--"));
    assertThat(isShared()).isTrue();
    try (RandomAccessFile file = new RandomAccessFile(archive.toFile(), "rw")) {
      file.seek(file.length() / 4);
      file.write(new byte[100_000]);
    }
    assertThat(isShared()).as("corrupt").isFalse();
    Files.delete(archive);
    assertThat(isShared()).as("missing").isFalse();
  }

  /** Asks the daemon's command, since that one never sets about making an archive. */
  private boolean isShared() throws Exception {
    try (Program program = start("run", "--version")) {
      assertThat(program.exitStatus()).isZero();
      assertThat(program.out() + program.err()).matches("refractd \\S+\n");
    }
    return Files.readString(root.resolve("loaded.txt"))
        .contains("io.refractd.cli.Main source: shared objects file");
  }

  private Program start(String... arguments) throws IOException {
    Stream<String> launcher = Stream.of("env", "-u", "REFRACTD_SHARING", root + "/bin/refractd");
    List<String> command = Stream.concat(launcher, Stream.of(arguments)).toList();
    return new Program(root, "-Xlog:class+load:file=loaded.txt::filecount=0", command);
  }

  private static String names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return String.join(" ", files.map(file -> file.getFileName().toString()).sorted().toList());
    }
  }
}
