package io.refractd.support.os;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import io.refractd.support.text.MessageWording;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The system calls that the JDK does not offer, such as those that tell when input came. JNA binds
 * them directly, and pointers go as numbers, so a call allocates nothing. The callers' constants
 * and layouts are those of Linux on x86-64 and AArch64.
 */
public final class Libc {
  private static final Map<String, String> C_NAMES =
      Map.of(
          "fadvise",
          "posix_fadvise",
          "timerfdCreate",
          "timerfd_create",
          "timerfdSettime",
          "timerfd_settime");

  /** Why these calls cannot be made here, or null if they can. */
  public static final @Nullable String MISSING = bind();

  private static final long SIOCOUTQNSD = 0x894B;
  private static final int SIGHUP = 1;
  private static final int MOST_SIGACTION_BYTES = 256;
  private static final int O_CLOEXEC = 0x80000;
  private static final int POSIX_FADV_DONTNEED = 4;

  private Libc() {}

  /** Memory that the kernel can be given, at its {@code addressOffset()}. */
  public static UnsafeBuffer memory(int bytes) {
    return new UnsafeBuffer(ByteBuffer.allocateDirect(bytes));
  }

  public static native long recvmsg(int fd, long message, int flags);

  public static native int setsockopt(int fd, int level, int option, int[] value, int length);

  public static native int poll(long fds, long count, int timeoutMs);

  /** Whether the kernel holds bytes for this TCP socket that it has not yet sent. */
  public static boolean hasUnsentBytes(int fd, int[] scratch) {
    return ioctl(fd, SIOCOUTQNSD, scratch) == 0 && scratch[0] > 0;
  }

  /** Lets the kernel reuse the memory that holds a file, once that is on the disk. */
  public static void dropFromCache(Path file) {
    int fd = MISSING == null ? open(file.toString(), O_CLOEXEC) : -1;
    if (fd >= 0) {
      fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
      close(fd);
    }
  }

  /** Runs an action, and then puts back the handler that SIGHUP had before it. */
  public static synchronized void keepingHangUpHandler(Runnable action) {
    byte[] handler = new byte[MOST_SIGACTION_BYTES];
    boolean saved = MISSING == null && sigaction(SIGHUP, null, handler) == 0;
    try {
      action.run();
    } finally {
      if (saved) {
        sigaction(SIGHUP, handler, null);
      }
    }
  }

  private static native int sigaction(int signal, byte @Nullable [] next, byte @Nullable [] last);

  private static native int fadvise(int fd, long offset, long length, int advice);

  private static native int ioctl(int fd, long request, int[] value);

  public static native int timerfdCreate(int clock, int flags);

  public static native int timerfdSettime(int fd, int flags, long setting, long old);

  public static native int getrusage(int who, long usage);

  public static native int open(String path, int flags);

  public static native long pread(int fd, long bytes, long length, long offset);

  public static native int close(int fd);

  public static native String strerror(int errno);

  public static int errno() {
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
      FunctionMapper names =
          (library, method) -> C_NAMES.getOrDefault(method.getName(), method.getName());
      Native.register(
          Libc.class, NativeLibrary.getProcess(Map.of(Library.OPTION_FUNCTION_MAPPER, names)));
      return null;
    } catch (LinkageError | RuntimeException e) {
      return "the native library cannot load; is java.io.tmpdir noexec? ("
          + MessageWording.cause(e).lines().findFirst().orElse("")
          + ")";
    }
  }
}
