package io.refractd.format.wire.vaisala;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Checks the field that may end a PTU's line: CS2 or CS4, the sum of the bytes before it, or CSX,
 * their exclusive or. An address or the error flags can look the same, so a mismatch counts as
 * damage only if the field's form, or the lines before it, show it to be a checksum.
 */
final class PtuChecksum {
  /** What a line's last field shows. */
  enum Result {
    ABSENT,
    HOLDS,
    FAILS
  }

  private static final Pattern LAST_FIELD =
      Pattern.compile(
          "(?i)(?:(?<label>CS[24X]? ?[=:] ?|\\*)|(?<=[\\s,;]|%RH|hPa|'[CF]))"
              + "(?<hex>\\p{XDigit}{4}|\\p{XDigit}{2})[\\x00- ]*+$");

  /** The last field may also be a value in whole degrees, as in {@code T= 5C}. */
  private static final Pattern BEFORE_A_VALUE = Pattern.compile("= *+$");

  private static final Pattern ERROR_FLAGS = Pattern.compile("[01]{4}");
  private static final Pattern PROMPT = Pattern.compile("^[> ]*>");

  /** A checksum may also cover earlier lines, whose ends (CR, LF or both) add these amounts. */
  private static final int[] LINE_ENDS = {'\r', '\n', '\r' + '\n'};

  /** After a match, this many lines must have a checksum. It is few, as a match may be chance. */
  private static final int LINES_EXPECTING_CHECKSUM = 3;

  private int linesExpectingChecksum;
  private int earlierSum;
  private int earlierLines;

  /** Takes each line of values, as it came. */
  Result check(String untrimmed) {
    String line = PROMPT.matcher(untrimmed).replaceFirst("");
    Matcher field = LAST_FIELD.matcher(line);
    if (!field.find() || BEFORE_A_VALUE.matcher(line.substring(0, field.start())).find()) {
      earlierSum += line.chars().sum();
      earlierLines++;
      return Result.ABSENT;
    }
    String hex = field.group("hex");
    String message = line.substring(0, field.start("hex"));
    boolean holds = holds(message, hex);
    boolean isChecksum =
        linesExpectingChecksum > 0
            || field.group("label") != null
            || (hex.length() == 2
                ? !hex.chars().allMatch(Character::isDigit)
                : !ERROR_FLAGS.matcher(hex).matches()
                    && Math.abs(Integer.parseInt(hex, 16) - message.chars().sum()) < 0x200);
    linesExpectingChecksum =
        holds ? LINES_EXPECTING_CHECKSUM : Math.max(0, linesExpectingChecksum - 1);
    earlierSum = 0;
    earlierLines = 0;
    return holds ? Result.HOLDS : isChecksum ? Result.FAILS : Result.ABSENT;
  }

  /** A line without its checksum, which may touch the last unit. */
  static String strip(String line) {
    return LAST_FIELD.matcher(line).replaceFirst("");
  }

  private boolean holds(String message, String hex) {
    int stated = Integer.parseInt(hex, 16);
    int mask = hex.length() == 2 ? 0xFF : 0xFFFF;
    int sum = message.chars().sum();
    int xor = message.chars().filter(c -> c != '$' && c != '*').reduce(0, (a, b) -> a ^ b);
    return stated == (sum & mask)
        || (hex.length() == 2 && stated == xor)
        || IntStream.of(LINE_ENDS)
            .anyMatch(
                end -> stated == ((earlierSum + Math.max(1, earlierLines) * end + sum) & mask));
  }
}
