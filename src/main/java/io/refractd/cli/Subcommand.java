package io.refractd.cli;

import io.refractd.station.StationFileException;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.tool.Terminal;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** What every command has: the terminal, the exit statuses, and checks of its options. */
abstract class Subcommand implements Callable<Integer> {
  static final int DONE = 0;
  static final int SOME_REJECTED = 1;
  static final int COULD_NOT_START = 2;

  @ParentCommand private @Nullable Main main;
  @Spec private @Nullable CommandSpec command;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = Integer.MAX_VALUE,
      description = "Of data files that are not UTF-8, such as windows-1252.")
  private @Nullable Charset encoding;

  /** Does the command's work, and returns its exit status. */
  abstract int run(Terminal terminal) throws IOException, StationFileException;

  /** The parser of this command's options. */
  CommandLine parser() {
    return new CommandLine(this);
  }

  @Override
  public final Integer call() throws IOException, StationFileException {
    FileClashes.refuse(Objects.requireNonNull(command));
    TextDecoding.name(encoding);
    try {
      return run(Objects.requireNonNull(main).terminal);
    } finally {
      TextDecoding.name(null);
    }
  }

  static int status(boolean allWentWell) {
    return allWentWell ? DONE : SOME_REJECTED;
  }

  static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new IllegalArgumentException(message);
    }
  }

  /** Returns an option's value, or refuses it if it is out of range. */
  static double within(String option, double value, double least, double most) {
    refuseIf(
        value < least || value > most,
        option + " must be from " + Decimals.plain(least) + " to " + Decimals.plain(most));
    return value;
  }

  /** Returns the constant that an option's value names, or refuses the value. */
  static <E extends Enum<E>> E oneOf(String option, Class<E> type, String text) {
    return MessageWording.constant(type, text)
        .orElseThrow(() -> new IllegalArgumentException(option + " " + notOneOf(type, text)));
  }

  static String notOneOf(Class<? extends Enum<?>> type, String text) {
    return MessageWording.quote(text) + " is not one of " + MessageWording.labels(type);
  }
}
