package io.refractd.daemon.link.arrival;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import io.refractd.support.text.MessageWording;
import java.nio.ByteBuffer;
import java.util.Set;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The system calls that tell when input came, which the JDK does not offer. JNA binds them
 * directly, and pointers go as numbers, so a call allocates nothing. The callers' constants and
 * layouts are those of Linux on x86-64 and AArch64.
 */
public final class Libc {
  /** Why these calls cannot be made here, or null if they can. */
  public static final @Nullable String MISSING = bind();

  private static final long SIOCOUTQNSD = 0x894B;

  private Libc() {}

  /** Memory that the kernel can be given, at its {@code addressOffset()}. */
  static UnsafeBuffer memory(int bytes) {
    return new UnsafeBuffer(ByteBuffer.allocateDirect(bytes));
  }

  static native long recvmsg(int fd, long message, int flags);

  static native int setsockopt(int fd, int level, int option, int[] value, int length);

  static native int poll(long fds, long count, int timeoutMs);

  /** Whether the kernel holds bytes for this TCP socket that it has not yet sent. */
  public static boolean hasUnsentBytes(int fd, int[] scratch) {
    return ioctl(fd, SIOCOUTQNSD, scratch) == 0 && scratch[0] > 0;
  }

  private static native int ioctl(int fd, long request, int[] value);

  static native int getrusage(int who, long usage);

  static native int open(String path, int flags);

  static native long pread(int fd, long bytes, long length, long offset);

  static native int close(int fd);

  static native String strerror(int errno);

  static int errno() {
    return Native.getLastError();
  }

  private static @Nullable String bind() {
    if (!"Linux".equals(System.getProperty("os.name"))
        || !Set.of("amd64", "aarch64").contains(System.getProperty("os.arch"))) {
      return "this is not Linux on x86-64 or AArch64";
    }
    // JNA would otherwise unpack itself under the home directory, and run ldconfig.
    System.getProperties().putIfAbsent("jna.tmpdir", System.getProperty("java.io.tmpdir"));
    System.getProperties().putIfAbsent("jna.platform.library.path", "");
    try {
      Native.register(Libc.class, NativeLibrary.getProcess());
      return null;
    } catch (LinkageError | RuntimeException e) {
      return "the native library cannot load; is java.io.tmpdir noexec? ("
          + MessageWording.cause(e).lines().findFirst().orElse("")
          + ")";
    }
  }
}
