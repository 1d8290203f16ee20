package io.refractd.station;

/** The atmospheres that {@code ray-trace} can be told to assume. */
public enum AtmosphereKind {
  SURFACE,
  CRPL,
  LINK_SEKERA_WINTER,
  LINK_SEKERA_SUMMER
}
