package io.refractd.station;

import io.netty.util.NetUtil;
import io.refractd.support.text.MessageWording;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URL;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A parsed URL, and who may use it.
 *
 * @param url as written, which is also its name in logs and metrics
 * @param host a name or an address; for a serial port, its path; of several NATS servers, the first
 * @param options what followed the question mark
 */
public record Endpoint(
    String url,
    Scheme scheme,
    String host,
    int port,
    Map<String, String> options,
    AccessRules access) {

  /** The option that holds a NATS URL's user and password, or token, which {@code url} omits. */
  public static final String SECRET = "@";

  private static final Pattern NATS = Pattern.compile("(?i)nats://(?:(.*)@)?([^@]*?)(:\\d+)?/?");
  private static final Pattern BETWEEN_SERVERS = Pattern.compile("(?i)\\s*,\\s*(?=nats://)");
  private static final Pattern URL = Pattern.compile("([^:/]*)://([^?]*)(?:\\?(.*))?");
  private static final Pattern HOST_PORT =
      Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([\\w.-]+)):(\\d{1,5})/?");
  private static final Pattern FRAMING = Pattern.compile("[5-8][NEO][12]");

  /** The transports. */
  public enum Scheme {
    UDP,
    TCP,
    TCP_CONNECT,
    SERIAL,
    NATS
  }

  /**
   * Reads a URL.
   *
   * @throws IllegalArgumentException with a message that does not repeat it, since any part of a
   *     mistyped one may be a password
   */
  public static Endpoint parse(String url) {
    String[] several = BETWEEN_SERVERS.split(url, -1);
    if (several.length == 1 || !NATS.matcher(several[0]).matches()) {
      return parseOne(url);
    }
    List<Endpoint> servers = Stream.of(several).map(Endpoint::parseOne).toList();
    Endpoint first = servers.get(0);
    if (!servers.stream().allMatch(s -> s.options.isEmpty() || s.options.equals(first.options))) {
      throw new IllegalArgumentException("all servers take one login; give it with the first");
    }
    String all = servers.stream().map(Endpoint::url).collect(Collectors.joining(","));
    return new Endpoint(all, first.scheme, first.host, first.port, first.options, first.access);
  }

  /** The address of each server that a NATS URL names. Any other URL names only itself. */
  public List<Endpoint> servers() {
    return scheme == Scheme.NATS
        ? Stream.of(BETWEEN_SERVERS.split(url, -1)).map(Endpoint::parseOne).toList()
        : List.of(this);
  }

  private static Endpoint parseOne(String url) {
    Matcher nats = NATS.matcher(url);
    if (!nats.matches()) {
      return parsePlain(url);
    }
    if (nats.group(2).contains(",")) {
      throw new IllegalArgumentException("name several servers as nats://one,nats://two");
    }
    Endpoint plain =
        parsePlain("nats://" + nats.group(2) + Objects.requireNonNullElse(nats.group(3), ":4222"));
    Map<String, String> secret =
        nats.group(1) == null ? plain.options : Map.of(SECRET, nats.group(1));
    return new Endpoint(plain.url, plain.scheme, plain.host, plain.port, secret, plain.access);
  }

  private static Endpoint parsePlain(String url) {
    Matcher parts = URL.matcher(url);
    Optional<Scheme> scheme =
        parts.matches() ? MessageWording.constant(Scheme.class, parts.group(1)) : Optional.empty();
    if (scheme.isEmpty()) {
      throw new IllegalArgumentException(
          "the URL must start with udp://, tcp://, tcp-connect://, serial:// or nats://");
    }
    if (url.contains("@") && !parts.group(2).startsWith("/")) {
      throw new IllegalArgumentException("only nats:// takes a login");
    }
    Map<String, String> options = options(parts.group(3));
    if (scheme.get() == Scheme.SERIAL) {
      if (parts.group(2).isEmpty() || parts.group(2).matches("[^/]*:.*")) {
        throw new IllegalArgumentException("name the port, as in serial:///dev/ttyUSB0?baud=4800");
      }
      return new Endpoint(url, Scheme.SERIAL, parts.group(2), 0, options, AccessRules.OPEN)
          .checked();
    }
    Matcher address = HOST_PORT.matcher(parts.group(2));
    if (!address.matches() || Integer.parseInt(address.group(3)) > 65_535) {
      throw new IllegalArgumentException(
          "the address is not a host and a port, such as 127.0.0.1:7400");
    }
    String host = address.group(1) != null ? address.group(1) : address.group(2);
    if (host.matches("[\\d.]+|.*:.*")
        && NetUtil.createInetAddressFromIpAddressString(host) == null) {
      throw new IllegalArgumentException(MessageWording.quote(host) + " is not an IP address");
    }
    int port = Integer.parseInt(address.group(3));
    return new Endpoint(url, scheme.get(), host, port, options, AccessRules.OPEN).checked();
  }

  public Endpoint with(AccessRules other) {
    return new Endpoint(url, scheme, host, port, options, other);
  }

  public boolean admits(InetAddress peer) {
    return access.admits(peer);
  }

  /** Looks the host up, which may take a while if it is a name. */
  public InetSocketAddress resolve() throws UnknownHostException {
    return new InetSocketAddress(InetAddress.getByName(host), port);
  }

  public boolean isMulticast() {
    InetAddress literal = literal();
    return literal != null && literal.isMulticastAddress();
  }

  public boolean isWildcard() {
    InetAddress literal = literal();
    return literal != null && literal.isAnyLocalAddress();
  }

  /** Whether only this machine can reach it. */
  public boolean isLoopback() {
    InetAddress literal = literal();
    return literal == null
        ? host.equals("localhost")
        : literal.isLoopbackAddress() || (isMulticast() && "lo".equals(options.get("interface")));
  }

  public int ttl() {
    return integer("ttl", 0, 255, 1);
  }

  public int baud() {
    return integer("baud", 50, 12_000_000, 9600);
  }

  /** Data bits, parity and stop bits, such as {@code 8N1}. */
  public String framing() {
    return options.getOrDefault("framing", "8N1").toUpperCase(Locale.ROOT);
  }

  /** What a serial line carries, given that each byte also has start, parity and stop bits. */
  public double bytesPerS() {
    String framing = framing();
    int parityBits = framing.charAt(1) == 'N' ? 0 : 1;
    return baud() / (1.0 + (framing.charAt(0) - '0') + parityBits + (framing.charAt(2) - '0'));
  }

  /** Whether the daemon opens it to one peer, and opens it again when it is lost. */
  public boolean isLine() {
    return scheme == Scheme.SERIAL || scheme == Scheme.TCP_CONNECT;
  }

  @Override
  public String toString() {
    return url;
  }

  private @Nullable InetAddress literal() {
    return NetUtil.createInetAddressFromIpAddressString(host);
  }

  private Endpoint checked() {
    if (isMulticast() && scheme != Scheme.UDP) {
      throw new IllegalArgumentException("a multicast address needs udp://");
    }
    List<String> known =
        scheme == Scheme.SERIAL
            ? List.of("baud", "framing")
            : isMulticast() ? List.of("interface", "ttl") : List.of();
    for (String option : options.keySet()) {
      if (!known.contains(option)) {
        throw new IllegalArgumentException(
            "unknown option "
                + MessageWording.quote(option)
                + (known.isEmpty()
                    ? "; only serial and multicast URLs take any"
                    : "; this URL takes " + String.join(" and ", known)));
      }
    }
    if (!FRAMING.matcher(framing()).matches()) {
      throw new IllegalArgumentException("framing must be like 8N1 or 7E1");
    }
    ttl();
    baud();
    return this;
  }

  private int integer(String option, int least, int most, int ifAbsent) {
    String text = options.get(option);
    if (text == null) {
      return ifAbsent;
    }
    int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          option + " must be a whole number from " + least + " to " + most);
    }
    return value;
  }

  private static Map<String, String> options(@Nullable String query) {
    Map<String, String> options = new HashMap<>();
    for (String option : query == null ? new String[0] : query.split("&", -1)) {
      String[] pair = option.split("=", 2);
      if (pair.length < 2 || options.put(pair[0], pair[1]) != null) {
        throw new IllegalArgumentException("each option must be given once, as name=value");
      }
    }
    return Map.copyOf(options);
  }
}
