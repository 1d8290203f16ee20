package io.refractd.daemon.journal;

import java.util.Objects;

/** The release and the JVM. Only the same pair is sure to repeat a result to the last bit. */
public record BuildIdentity(String release, String jvm) {
  public static final BuildIdentity THIS =
      new BuildIdentity(
          Objects.requireNonNullElse(
              BuildIdentity.class.getPackage().getImplementationVersion(), "unpackaged"),
          System.getProperty("java.vm.name")
              + " "
              + Runtime.version()
              + " "
              + System.getProperty("os.arch"));

  @Override
  public String toString() {
    return "refractd " + release + " on " + jvm;
  }
}
