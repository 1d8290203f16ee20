package io.refractd.station;

import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who may use a link.
 *
 * @param allow the peers that may; empty for any
 * @param mostConnections the limit that stops a peer which leaks sockets from using up the heap
 * @param credentials a NATS credentials file
 */
public record AccessRules(
    List<Subnet> allow, @Nullable TlsFiles tls, int mostConnections, @Nullable Path credentials) {
  public static final AccessRules OPEN = new AccessRules(List.of(), null, 256, null);
  static final List<String> KEYS = List.of("allow", "tls", "max_connections");

  static AccessRules read(TomlSection section, Endpoint.Scheme scheme, Path file) {
    List<Subnet> allow = new ArrayList<>();
    for (String entry : section.texts("allow").orElse(List.of())) {
      section.attempt("allow", () -> Subnet.parse(entry)).ifPresent(allow::add);
    }
    boolean listens = scheme == Endpoint.Scheme.TCP;
    if (section.has("tls") && (scheme == Endpoint.Scheme.UDP || scheme == Endpoint.Scheme.SERIAL)) {
      section.mistake("tls", "tls is for TCP and NATS");
    }
    if (section.has("max_connections") && !listens) {
      section.mistake("max_connections", "max_connections is for tcp://, which listens");
    }
    Optional<Path> credentials = section.path("credentials", file);
    if (credentials.isPresent()
        && (scheme != Endpoint.Scheme.NATS || !Files.isReadable(credentials.get()))) {
      section.mistake("credentials", "credentials must be a readable file, and is for nats://");
    }
    return new AccessRules(
        List.copyOf(allow),
        section.section("tls").flatMap(table -> TlsFiles.read(table, file, listens)).orElse(null),
        section.integer("max_connections", 1, 10_000).orElse(OPEN.mostConnections()),
        credentials.orElse(null));
  }

  boolean admits(InetAddress peer) {
    for (int i = 0; i < allow.size(); i++) {
      if (allow.get(i).contains(peer)) {
        return true;
      }
    }
    return allow.isEmpty();
  }
}
