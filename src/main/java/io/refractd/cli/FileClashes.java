package io.refractd.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Refuses a command line that would write to a file which it also reads, or writes twice. */
final class FileClashes {
  private static final List<String> WRITING = List.of("--plot", "--residuals", "--write-climate");

  private FileClashes() {}

  static void refuse(CommandSpec command) throws IOException {
    List<String> files = new ArrayList<>();
    for (ArgSpec argument : command.args()) {
      if (argument.paramLabel().matches("FILE.*|SOURCE") && !writes(argument)) {
        argument.stringValues().forEach(name -> files.add(name.equals("-") ? "/dev/stdin" : name));
      }
    }
    claim("standard output", "/dev/stdout", files);
    for (OptionSpec option : command.options()) {
      if (writes(option) && !option.stringValues().isEmpty()) {
        claim(option.longestName(), option.stringValues().get(0), files);
      }
    }
  }

  private static boolean writes(ArgSpec argument) {
    return argument instanceof OptionSpec option && WRITING.contains(option.longestName());
  }

  private static void claim(String writer, String written, List<String> files) throws IOException {
    for (String file : files) {
      if (new File(written).isFile()
          && new File(file).isFile()
          && Files.isSameFile(Path.of(written), Path.of(file))) {
        throw new IOException(writer + " is the same file as " + file + "; write to another");
      }
    }
    files.add(written);
  }
}
