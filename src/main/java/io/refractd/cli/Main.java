package io.refractd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.model.ModelName;
import io.refractd.sample.track.AnglesAlone;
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
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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
  final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    Terminal terminal = new Terminal(System.in, out, err);
    // No option takes one of these, and picocli would load their classes at every start.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    boolean trains = Boolean.getBoolean("refractd.training");
    System.exit(trains ? ClassTraining.run(terminal) : run(terminal, args));
  }

  static int run(Terminal given, String... args) {
    StandardOutput out = new StandardOutput(given.out());
    Terminal terminal = new Terminal(given.in(), out, given.err());
    Map<String, Supplier<Subcommand>> commands = commands();
    CommandLine main = new CommandLine(new Main(terminal));
    // Only the named command is set up, since setting up all would slow each start by a third.
    boolean named = args.length > 0 && commands.containsKey(args[0]);
    commands.forEach(
        (name, command) -> {
          if (!named || name.equals(args[0])) {
            main.addSubcommand(command.get().parser());
          }
        });
    main.setExpandAtFiles(false)
        .setOut(new PrintWriter(terminal.out(), true, UTF_8))
        .setErr(new PrintWriter(terminal.err(), true, UTF_8))
        .setParameterExceptionHandler((error, unused) -> misuse(error))
        .setExecutionExceptionHandler(
            (error, command, parsed) ->
                out.failure() == null ? failure(error, terminal) : Subcommand.COULD_NOT_START);
    main.registerConverter(Double.class, Main::number)
        .registerConverter(double.class, Main::number)
        .registerConverter(Charset.class, Main::encoding)
        .registerConverter(LocalDate.class, Main::date);
    addChoice(main, ModelName.class);
    addChoice(main, AtmosphereKind.class);
    addChoice(main, ElevationKind.class);
    addChoice(main, AnglesAlone.Choice.class);
    addChoice(main, FramePrinter.Style.class);
    addChoice(main, OutputFormat.class);
    if (args.length == 0) {
      main.usage(main.getErr());
      return Subcommand.COULD_NOT_START;
    }
    int status = main.execute(args);
    IOException unwritten = out.failure();
    return unwritten == null ? status : failure(unwritten, terminal);
  }

  private static Map<String, Supplier<Subcommand>> commands() {
    Map<String, Supplier<Subcommand>> all = new LinkedHashMap<>();
    all.put("demo", DemoCommand::new);
    all.put("run", RunCommand::new);
    all.put("check", CheckCommand::new);
    all.put("inspect", InspectCommand::new);
    all.put("simulate", SimulateCommand::new);
    all.put("watch", WatchCommand::new);
    all.put("status", StatusCommand::new);
    all.put("replay", ReplayCommand::new);
    all.put("correct", CorrectCommand::new);
    all.put("point", PointCommand::new);
    all.put("calibrate", CalibrateCommand::new);
    all.put("trace", TraceCommand::new);
    all.put("assess", AssessCommand::new);
    all.put("decay", DecayCommand::new);
    return all;
  }

  private static LocalDate date(String text) {
    try {
      LocalDate date = LocalDate.parse(text);
      if (date.getYear() >= 1970 && date.getYear() < 2199) {
        return date;
      }
    } catch (DateTimeParseException e) {
      // The message below says what is wanted.
    }
    throw new TypeConversionException(
        MessageWording.quote(text) + " is not a date such as 2026-03-01");
  }

  private static Charset encoding(String text) {
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(
          MessageWording.quote(text) + " is not an encoding such as windows-1252 or UTF-16LE");
    }
  }

  private static double number(String text) {
    double value = Decimals.parse(text);
    if (!Double.isFinite(value)) {
      throw new TypeConversionException(MessageWording.quote(text) + " is not a number");
    }
    return value;
  }

  private static <E extends Enum<E>> void addChoice(CommandLine main, Class<E> type) {
    main.registerConverter(
        type,
        text ->
            MessageWording.constant(type, text)
                .orElseThrow(() -> new TypeConversionException(Subcommand.notOneOf(type, text))));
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
    return Subcommand.COULD_NOT_START;
  }

  private static int failure(Exception thrown, Terminal terminal) {
    Throwable error =
        thrown instanceof UncheckedIOException unchecked ? unchecked.getCause() : thrown;
    if (error instanceof StationFileException) {
      terminal.say(MessageWording.cause(error));
    } else if (StandardOutput.isBrokenPipe(error)) {
      return Subcommand.DONE;
    } else if (error instanceof IOException || error instanceof IllegalArgumentException) {
      terminal.say("refractd: " + MessageWording.cause(error));
    } else {
      terminal.say("refractd: internal error; please report it with what follows");
      thrown.printStackTrace(terminal.err());
    }
    return Subcommand.COULD_NOT_START;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"refractd " + (version == null ? "(not packaged)" : version)};
    }
  }
}
