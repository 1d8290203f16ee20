package io.refractd.station;

import io.netty.util.NetUtil;
import io.refractd.support.text.MessageWording;
import java.net.InetAddress;

/** An entry of an {@code allow} list. */
public record Subnet(InetAddress network, int prefixBits) {
  /**
   * Reads an address, with or without a prefix length.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  static Subnet parse(String text) {
    String[] parts = text.split("/", 2);
    InetAddress network = NetUtil.createInetAddressFromIpAddressString(parts[0]);
    if (network != null && (parts.length == 1 || parts[1].matches("\\d{1,3}"))) {
      int addressBits = 8 * network.getAddress().length;
      int prefixBits = parts.length == 1 ? addressBits : Integer.parseInt(parts[1]);
      if (prefixBits <= addressBits) {
        return new Subnet(network, prefixBits);
      }
    }
    throw new IllegalArgumentException(
        MessageWording.quote(text) + " is not an address or a network such as 10.1.0.0/24");
  }

  boolean contains(InetAddress address) {
    byte[] ours = network.getAddress();
    byte[] theirs = address.getAddress();
    if (ours.length != theirs.length) {
      return false;
    }
    for (int i = 0; 8 * i < prefixBits; i++) {
      int mask = 0xFF00 >> Math.min(8, prefixBits - 8 * i);
      if (((ours[i] ^ theirs[i]) & mask & 0xFF) != 0) {
        return false;
      }
    }
    return true;
  }
}
