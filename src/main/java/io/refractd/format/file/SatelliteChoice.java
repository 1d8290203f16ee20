package io.refractd.format.file;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.support.text.MessageWording;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks one satellite from a file: the one that was named, or else the only one. */
public final class SatelliteChoice {
  /** In five columns, these stand for the ten-thousands from 10 on. */
  private static final String ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ";

  private static final int MOST_LISTED = 10;

  private final @Nullable String named;
  private final Set<String> seen = new LinkedHashSet<>();
  private final Set<String> taken = new LinkedHashSet<>();

  public SatelliteChoice(@Nullable String named) {
    this.named = named;
  }

  /** Whether to read the satellite with this number, which also goes by the other names. */
  public boolean takes(String number, String... otherNames) {
    seen.add(plain(number));
    boolean fits =
        named == null
            || Stream.concat(Stream.of(number), Stream.of(otherNames))
                .anyMatch(name -> plain(name).equals(plain(named)));
    if (fits) {
      taken.add(plain(number));
    }
    return fits && taken.size() == 1;
  }

  /** Once the file has been read, throws unless exactly one satellite fitted. */
  public void requireOne() {
    if (taken.size() > 1) {
      throw new IllegalArgumentException(
          "it has satellites " + listed(taken) + "; choose one with --satellite");
    }
    if (taken.isEmpty()) {
      throw new IllegalArgumentException(
          named == null || seen.isEmpty()
              ? "it has no orbits"
              : seen.equals(Set.of(""))
                  ? "it names no satellite, so leave out --satellite"
                  : "it has no satellite " + quote(named) + ", only " + listed(seen));
    }
  }

  private static String listed(Set<String> numbers) {
    return numbers.stream()
            .limit(MOST_LISTED)
            .map(MessageWording::quote)
            .collect(Collectors.joining(", "))
        + (numbers.size() > MOST_LISTED ? " and " + (numbers.size() - MOST_LISTED) + " more" : "");
  }

  private static String plain(String text) {
    String number = text.strip().toUpperCase(Locale.ROOT).replaceFirst("^0+(?=.)", "");
    return number.matches("[" + ALPHA_5 + "]\\d{4}")
        ? (10 + ALPHA_5.indexOf(number.charAt(0))) + number.substring(1)
        : number;
  }
}
