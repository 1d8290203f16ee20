package io.refractd.support.clock;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.Timestamps;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** This machine's clocks, read without making garbage. */
final class SystemClocks implements Clocks {
  /** The call behind {@code Instant.now()}, which would allocate. The jar's manifest opens it. */
  private static final @Nullable MethodHandle NANOS_SINCE = findNanosSince();

  /** That call counts from any second within 136 years of now. */
  private static final long BASE_S = System.currentTimeMillis() / 1000 - 86_400;

  @Override
  public long monotonicNs() {
    return System.nanoTime();
  }

  @Override
  public long wallNs() {
    if (NANOS_SINCE == null) {
      return Timestamps.nowNs();
    }
    try {
      return BASE_S * DayTime.NS_PER_S + (long) NANOS_SINCE.invokeExact(BASE_S);
    } catch (Throwable e) {
      throw new AssertionError(e);
    }
  }

  private static @Nullable MethodHandle findNanosSince() {
    try {
      return MethodHandles.lookup()
          .findStatic(
              Class.forName("jdk.internal.misc.VM"),
              "getNanoTimeAdjustment",
              MethodType.methodType(long.class, long.class));
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }
}
