package io.refractd.cli;

import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Encoder;
import io.refractd.station.LayoutFile;
import io.refractd.station.OutputFormat;
import io.refractd.station.StationFileException;
import io.refractd.support.text.Timestamps;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.FileCorrection;
import io.refractd.tool.correct.StationSetup;
import io.refractd.tool.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description =
        "Print a journal's frames; or work them out again, to check them or to better them.")
final class ReplayCommand extends Subcommand {
  private final ModelOptions air = new ModelOptions();

  @Parameters(
      paramLabel = "DIR",
      description = "The journal's directory. Its daemon may be running.")
  private Path directory = Path.of("");

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "An output format: json (the default), csv, native, utdf or record.")
  private @Nullable OutputFormat format;

  @Option(
      names = "--layout",
      paramLabel = "FILE",
      description = "The layout of the records to write.")
  private @Nullable Path layout;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "Only samples tagged at or after this time, in UTC.")
  private @Nullable String start;

  @Option(
      names = "--end",
      paramLabel = "TIME",
      description = "Only samples tagged before this time.")
  private @Nullable String end;

  @Option(
      names = "--sensor",
      paramLabel = "ID",
      description = "Only this sensor, by id or name; may be repeated.")
  private List<String> sensors = List.of();

  @Option(names = "--run", paramLabel = "N", description = "Only this run.")
  private long run;

  @Option(
      names = "--from-sequence",
      paramLabel = "N",
      description = "Only frames from this one on.")
  private long fromSequence;

  @Option(names = "--to-sequence", paramLabel = "N", description = "Only frames up to this one.")
  private long toSequence = Long.MAX_VALUE;

  @Option(
      names = "--verify",
      description = "Recompute each correction, and compare it bit for bit.")
  private boolean verify;

  @Option(
      names = "--explain",
      description = "Give the settings, weather and sources behind each frame.")
  private boolean explain;

  @Option(
      names = "--position",
      description = "Add the target's position on WGS 84, and its covariance.")
  private boolean position;

  @Mixin private AnglesAloneOptions anglesAlone = new AnglesAloneOptions();

  private boolean weatherIsClean = true;

  @Override
  CommandLine parser() {
    return air.attachTo(this);
  }

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    OutputFormat wanted =
        format != null ? format : layout != null ? OutputFormat.RECORD : OutputFormat.JSON;
    refuseIf(
        (wanted == OutputFormat.RECORD) != (layout != null),
        "--format record and --layout go together");
    RecordLayout records = layout == null ? null : LayoutFile.read(layout);
    String objection = position ? wanted.objectionToPositions(records) : null;
    refuseIf(objection != null, "--position: " + objection);
    refuseIf(position && (verify || explain), "--position does not go with --verify or --explain");
    Encoder encoder = wanted.encoder(records, position);
    boolean redo = air.areGiven();
    refuseIf(
        Stream.of(verify, explain, redo || anglesAlone.areGiven()).filter(chosen -> chosen).count()
            > 1,
        "choose one of --verify, --explain, and the options that correct again, such as --model");
    long startNs = start == null ? Long.MIN_VALUE : Timestamps.parseNs(start);
    long endNs = end == null ? Long.MAX_VALUE : Timestamps.parseNs(end);
    Replay.Selection selection =
        new Replay.Selection(startNs, endNs, run, fromSequence, toSequence, sensors);

    try (Replay replay = new Replay(directory, selection, terminal)) {

      if (position || (records != null && records.hasPosition())) {
        replay.addPositions();
      }
      if (verify) {
        return status(replay.verify());
      }
      if (redo || anglesAlone.areGiven()) {
        boolean printed = replay.redo(encoder, recorded -> changes(recorded, terminal), redo);
        return status(printed && weatherIsClean);
      }
      return status(explain ? replay.explain() : replay.print(encoder));
    }
  }

  private CorrectionSettings changes(StationSetup recorded, Terminal terminal)
      throws IOException, StationFileException {
    CorrectionSettings settings =
        air.settings(
            sensors.size() == 1 ? sensors.get(0) : "", recorded, anglesAlone::over, terminal);
    FileCorrection files = new FileCorrection(terminal, CorrectionDirection.CORRECT, settings, "");
    air.readWeather(files);
    weatherIsClean &= files.isClean();
    return settings;
  }
}
