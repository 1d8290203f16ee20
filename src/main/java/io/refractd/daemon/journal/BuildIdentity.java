package io.refractd.daemon.journal;

import java.util.Objects;

/** What does the arithmetic. Only the same build is sure to give the same last bit. */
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
