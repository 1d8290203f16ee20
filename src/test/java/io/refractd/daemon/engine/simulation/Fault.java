package io.refractd.daemon.engine.simulation;

/** The kinds of fault that are injected. */
enum Fault {
  // Of one weather sensor.
  ALL_ZEROS,
  PROBE_ZEROS,
  SPIKE,
  LOST_CHARACTER,
  WRONG_UNIT,
  SILENCE,
  BACKLOG,
  FROZEN_LOGGER,
  STUCK_VALUE,
  BIAS,
  SEA_LEVEL_PRESSURE,
  READING_TWICE,
  HUMIDITY_AS_FRACTION,
  FAHRENHEIT,
  LASTING_STEP,
  LATER_WEATHER,
  WRONG_REFRACTIVITY,
  OTHER_SENSORS_WEATHER,

  // Of a tracker, its cable or the machine.
  WILD_ELEVATION,
  OTHER_TARGET,
  STUCK_ELEVATION,
  WILD_RATE,
  OVER_THE_TOP,
  SAMPLE_TWICE,
  OVERTAKEN,
  GAP,
  FLIPPED_BIT,
  STALL,
  SLOW_NETWORK,
  CLOCK_STEP;

  boolean isOfWeather() {
    return compareTo(WILD_ELEVATION) < 0;
  }
}
