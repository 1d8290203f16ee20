package io.refractd.support.clock;

import io.refractd.support.text.DayTime;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * This machine's clocks, read without making garbage. Agrona's clocks will not do: one allocates,
 * and the other does not see the wall clock step.
 */
final class SystemClocks implements Clocks {
  /** The call behind {@code Instant.now()}, which would allocate. The jar's manifest opens it. */
  private static final MethodHandle NANOS_SINCE = findNanosSince();

  /** That call counts from any second within 136 years of now. */
  private static final long BASE_S = System.currentTimeMillis() / 1000 - 86_400;

  @Override
  public long monotonicNs() {
    return System.nanoTime();
  }

  @Override
  public long wallNs() {

    try {
      return BASE_S * DayTime.NS_PER_S + (long) NANOS_SINCE.invokeExact(BASE_S);
    } catch (Throwable e) {
      throw new AssertionError(e);
    }
  }

  private static MethodHandle findNanosSince() {
    try {
      return MethodHandles.lookup()
          .findStatic(
              Class.forName("jdk.internal.misc.VM"),
              "getNanoTimeAdjustment",
              MethodType.methodType(long.class, long.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Java needs --add-opens java.base/jdk.internal.misc", e);
    }
  }
}
