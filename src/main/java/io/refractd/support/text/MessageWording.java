package io.refractd.support.text;

import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds the parts of messages: quotations, causes, and guesses at a misspelt name. */
public final class MessageWording {
  private static final int LONGEST_QUOTE = 80;
  private static final Pattern NAME_WITH_ENDING = Pattern.compile("(.+)[-_]([a-z]+)");
  private static final Pattern NAME_WITH_UNIT =
      Pattern.compile("(.+)[-_](k?m|nm|deg|hpa|c|pct|[mun]?s|h|days|[kmg]i?b|bytes|m?hz)");

  private MessageWording() {}

  /** Quotes text from outside: shortened, with no login, and with nothing to upset a terminal. */
  public static String quote(String whole) {
    int at = whole.lastIndexOf('@');
    String text = whole.lastIndexOf(':', at) < 0 ? whole : "..." + whole.substring(at);
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{C}", "?") + "'";
  }

  /** An enum constant as users spell it: {@code STALE_WEATHER} is {@code stale-weather}. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The constant with this label. */
  public static <E extends Enum<E>> Optional<E> constant(Class<E> type, String label) {
    return Arrays.stream(type.getEnumConstants()).filter(e -> label(e).equals(label)).findFirst();
  }

  /** The labels of all the constants, for a message. */
  public static String labels(Class<? extends Enum<?>> type) {
    return Arrays.stream(type.getEnumConstants())
        .map(MessageWording::label)
        .collect(Collectors.joining(", "));
  }

  /** What went wrong, without the name of an exception where there is anything better. */
  public static String cause(Throwable error) {
    if (error instanceof NoSuchFileException) {
      return "no such file";
    }
    if (error instanceof AccessDeniedException) {
      return "permission denied";
    }
    String message = error.getMessage();
    return message == null ? error.getClass().getSimpleName() : message;
  }

  /** An error whose message starts with the number of the line at fault. */
  public static IllegalArgumentException atLine(long line, String cause) {
    return new IllegalArgumentException("line " + line + ": " + cause);
  }

  /** The known word that was probably meant, if one is close enough. */
  public static Optional<String> closest(String word, Collection<String> known) {
    String lower = word.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(k -> k.startsWith(lower + "_") || distance(lower, k) <= Math.min(3, k.length() / 2))
        .min(Comparator.comparingInt(k -> distance(lower, k)));
  }

  /**
   * Advice on a name that is not known, given the one that was probably meant. If they differ in
   * their unit, mending the name alone would give a wrong value, so that is not suggested.
   */
  public static String advice(String name, String meant) {
    Matcher known = NAME_WITH_UNIT.matcher(meant);
    Matcher given = NAME_WITH_ENDING.matcher(name.toLowerCase(Locale.ROOT));
    boolean otherUnit =
        known.matches()
            && given.matches()
            && !given.group(2).equals(known.group(2))
            && distance(given.group(1), known.group(1)) <= 2;
    return otherUnit
        ? "%s is taken in '%s', not %s, so convert its value too"
            .formatted(quote(known.group(1)), known.group(2), quote(given.group(2)))
        : "did you mean '" + meant + "'?";
  }

  /** The count of letters to add, remove or change to make one word from the other. */
  public static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int changed = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(changed, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
