package io.refractd.station;

import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import io.refractd.support.text.MessageWording;
import java.net.InetAddress;
import java.net.InetSocketAddress;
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
 * @param hosts the names by which an HTTP request may call this machine
 */
public record AccessRules(
    List<IpSubnetFilterRule> allow,
    @Nullable TlsFiles tls,
    int mostConnections,
    @Nullable Path credentials,
    List<String> hosts) {
  public static final AccessRules OPEN = new AccessRules(List.of(), null, 256, null, List.of());
  static final List<String> KEYS = List.of("allow", "tls", "max_connections");

  static AccessRules read(TomlSection section, Endpoint.Scheme scheme, Path file) {
    List<IpSubnetFilterRule> allow = new ArrayList<>();
    for (String entry : section.texts("allow").orElse(List.of())) {
      section.attempt("allow", () -> subnet(entry)).ifPresent(allow::add);
    }
    boolean listens = scheme == Endpoint.Scheme.TCP;
    section.onlyFor(
        "tls", scheme != Endpoint.Scheme.UDP && scheme != Endpoint.Scheme.SERIAL, "TCP and NATS");
    section.onlyFor("max_connections", listens, "tcp://, which listens");
    Optional<Path> credentials = section.path("credentials", file);
    if (credentials.isPresent()
        && (scheme != Endpoint.Scheme.NATS || !Files.isReadable(credentials.get()))) {
      section.mistake("credentials", "credentials must be a readable file, and is for nats://");
    }
    List<String> hosts = section.texts("hosts").orElse(List.of());
    if (!hosts.stream().allMatch(host -> host.matches("[\\w.-]+"))) {
      section.mistake("hosts", "hosts are names such as \"north.example\", with no port");
    }
    return new AccessRules(
        List.copyOf(allow),
        section.section("tls").flatMap(table -> TlsFiles.read(table, file, listens)).orElse(null),
        section.integer("max_connections", 1, 10_000).orElse(OPEN.mostConnections()),
        credentials.orElse(null),
        hosts);
  }

  /** Reads an address, with or without a prefix length. A name is refused, and not looked up. */
  static IpSubnetFilterRule subnet(String text) {
    String[] parts = text.split("/", 2);
    InetAddress network = NetUtil.createInetAddressFromIpAddressString(parts[0]);
    if (network != null && (parts.length == 1 || parts[1].matches("\\d{1,3}"))) {
      int addressBits = 8 * network.getAddress().length;
      int prefixBits = parts.length == 1 ? addressBits : Integer.parseInt(parts[1]);
      if (prefixBits <= addressBits) {
        return new IpSubnetFilterRule(network, prefixBits, IpFilterRuleType.ACCEPT);
      }
    }
    throw new IllegalArgumentException(
        MessageWording.quote(text) + " is not an address or a network such as 10.1.0.0/24");
  }

  boolean admits(InetAddress peer) {
    return allow.isEmpty()
        || allow.stream().anyMatch(rule -> rule.matches(new InetSocketAddress(peer, 0)));
  }
}
