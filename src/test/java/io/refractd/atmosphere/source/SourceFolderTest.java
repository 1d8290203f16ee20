package io.refractd.atmosphere.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceFolderTest {
  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();
  private List<Long> held = List.of();
  private boolean readable = true;

  /** Each file is about the time that it holds, and only two fit in the budget. */
  private SourceFolder<Long> watch() {
    SourceKind.Reader<Long> reader =
        (file, scope, remarks) -> {
          if (!readable) {
            throw new IOException("Permission denied");
          }
          long timeNs = Long.parseLong(Files.readString(file));
          return new SourceKind.Holding<>(timeNs, timeNs, timeNs, 7 << 20);
        };
    SourceKind<Long> kind =
        new SourceKind<>(
            "test",
            "",
            "",
            false,
            reader,
            (files, scope) -> {
              held = files;
              return new SoundingSource(List.of());
            });
    return new SourceFolder<>(
        kind, folder, SourceKind.Scope.watching(new Site(0, 0), ""), notes::add);
  }

  @Test
  void aFileThatCouldNotBeReadIsTriedAgainAndItsFaultIsToldOnce() throws IOException {
    SourceFolder<Long> watched = watch();
    Path file = Files.writeString(folder.resolve("a"), "5");
    readable = false;
    watched.look(0);
    watched.look(0);
    readable = true;
    watched.look(0);
    assertThat(held).containsExactly(5L);
    assertThat(notes).containsExactly("Permission denied", "read " + file);
    assertThat(watched.look(0)).as("nothing has changed").isNull();
  }

  @Test
  void whatIsCrowdedOutComesBackWhenItIsWantedOrThereIsRoom() throws IOException {
    SourceFolder<Long> watched = watch();
    for (String time : List.of("10", "20", "30", "9000")) {
      Files.writeString(folder.resolve(time), time);
    }
    watched.look(12);
    assertThat(held).containsExactlyInAnyOrder(10L, 20L);
    watched.look(28);
    assertThat(held).containsExactlyInAnyOrder(20L, 30L);
    Files.delete(folder.resolve("20"));
    watched.look(28);
    assertThat(held).containsExactlyInAnyOrder(10L, 30L);
  }
}
