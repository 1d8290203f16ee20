package io.refractd.testing;

import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;

/**
 * Ports for what cannot bind port 0 and be asked: a server that is named before it starts, or that
 * must come back on the same port.
 *
 * <p>A port that the kernel chose, once freed, may go to the next socket that anyone opens. These
 * lie below the range that it chooses from. Each has a twin, which is held until this JVM ends, so
 * that the tests in other JVMs pass it over.
 */
public final class Ports {
  private static final int FIRST = 20_000;
  private static final int COUNT = 1000;
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final List<ServerSocket> TWINS = new ArrayList<>();

  private Ports() {}

  /** A port on loopback, for TCP or UDP, that is the caller's alone. */
  public static synchronized int reserve() throws IOException {
    for (int port = FIRST; port < FIRST + COUNT; port++) {
      try {
        TWINS.add(new ServerSocket(port + COUNT, 1, LOOPBACK));
        new ServerSocket(port, 1, LOOPBACK).close();
        new DatagramSocket(port, LOOPBACK).close();
        return port;
      } catch (BindException e) {
        // Another test has reserved it, or some service of this machine uses it.
      }
    }
    throw new IOException("no port from " + FIRST + " on is free");
  }
}
