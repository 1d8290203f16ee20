package io.refractd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.model.ModelName;
import io.refractd.station.AtmosphereKind;
import io.refractd.station.ElevationKind;
import io.refractd.station.OutputFormat;
import io.refractd.station.StationFileException;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.watch.FramePrinter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code refractd} command. */
@Command(
    name = "refractd",
    description = "Corrects radar and laser tracking measurements for the atmosphere.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Main {
  static final int DONE = 0;
  static final int SOME_REJECTED = 1;
  static final int COULD_NOT_START = 2;

  private Main() {}

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(run(new Terminal(System.in, out, err), args));
  }

  static int run(Terminal terminal, String... args) {
    Map<String, Function<Terminal, Object>> commands = commands();
    CommandLine main = new CommandLine(new Main());
    // Setting up every command would add a third to each start.
    boolean named = args.length > 0 && commands.containsKey(args[0]);
    commands.forEach(
        (name, command) -> {
          if (!named || name.equals(args[0])) {
            main.addSubcommand(command.apply(terminal));
          }
        });
    main.setExpandAtFiles(false)
        .setOut(new PrintWriter(terminal.out(), true, UTF_8))
        .setErr(new PrintWriter(terminal.err(), true, UTF_8))
        .setParameterExceptionHandler((error, unused) -> misuse(error))
        .setExecutionExceptionHandler((error, command, parsed) -> failure(error, terminal));
    main.registerConverter(Double.class, Main::number)
        .registerConverter(double.class, Main::number);
    main.registerConverter(ModelName.class, text -> choice(ModelName.class, text));
    main.registerConverter(AtmosphereKind.class, text -> choice(AtmosphereKind.class, text));
    main.registerConverter(ElevationKind.class, text -> choice(ElevationKind.class, text));
    main.registerConverter(
        FramePrinter.Style.class, text -> choice(FramePrinter.Style.class, text));
    main.registerConverter(OutputFormat.class, text -> choice(OutputFormat.class, text));
    if (args.length == 0) {
      main.usage(main.getErr());
      return COULD_NOT_START;
    }
    return main.execute(args);
  }

  /** Gives an option's value if it is in range. */
  static double within(String option, double value, double least, double most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          option + " must be from " + Decimals.plain(least) + " to " + Decimals.plain(most));
    }
    return value;
  }

  private static Map<String, Function<Terminal, Object>> commands() {
    Map<String, Function<Terminal, Object>> all = new LinkedHashMap<>();
    all.put("demo", DemoCommand::new);
    all.put("run", RunCommand::new);
    all.put("check", CheckCommand::new);
    all.put("simulate", SimulateCommand::new);
    all.put("watch", WatchCommand::new);
    all.put("status", StatusCommand::new);
    all.put("replay", ReplayCommand::new);
    all.put("correct", terminal -> new CorrectCommand(terminal).line());
    all.put("point", terminal -> new PointCommand(terminal).line());
    all.put("trace", terminal -> new TraceCommand(terminal).line());
    all.put("assess", AssessCommand::new);
    all.put("decay", DecayCommand::new);
    return all;
  }

  private static double number(String text) {
    double value = Decimals.parse(text);
    if (!Double.isFinite(value)) {
      throw new TypeConversionException(MessageWording.quote(text) + " is not a number");
    }
    return value;
  }

  private static <E extends Enum<E>> E choice(Class<E> type, String text) {
    return MessageWording.constant(type, text)
        .orElseThrow(
            () ->
                new TypeConversionException(
                    MessageWording.quote(text) + " is not one of " + MessageWording.labels(type)));
  }

  private static int misuse(ParameterException error) {
    PrintWriter err = error.getCommandLine().getErr();
    err.println("refractd: " + error.getMessage());
    if (error instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()) {
      String name = unmatched.getUnmatched().get(0).split("=", 2)[0];
      List<String> known =
          error.getCommandLine().getCommandSpec().options().stream()
              .filter(option -> !option.hidden())
              .map(OptionSpec::longestName)
              .toList();
      MessageWording.closest(name, known)
          .or(() -> known.stream().filter(option -> option.startsWith(name)).findFirst())
          .ifPresent(meant -> err.println("refractd: " + MessageWording.advice(name, meant)));
    } else {
      UnmatchedArgumentException.printSuggestions(error, err);
    }
    err.println("Try '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return COULD_NOT_START;
  }

  private static int failure(Exception thrown, Terminal terminal) {
    Throwable error =
        thrown instanceof UncheckedIOException unchecked ? unchecked.getCause() : thrown;
    if (error instanceof StationFileException) {
      terminal.err().println(error.getMessage());
    } else if (error instanceof IOException && MessageWording.cause(error).equals("Broken pipe")) {
      return DONE; // the reader, such as head, has all that it wants
    } else if (error instanceof IOException || error instanceof IllegalArgumentException) {
      terminal.err().println("refractd: " + MessageWording.cause(error));
    } else {
      terminal.err().println("refractd: internal error; please report it with what follows");
      thrown.printStackTrace(terminal.err());
    }
    return COULD_NOT_START;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"refractd " + (version == null ? "(not packaged)" : version)};
    }
  }
}
