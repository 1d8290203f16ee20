package io.refractd.daemon.engine.simulation;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedStation;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** A weather sensor that sends tagged native frames or unchecked text, and has faults. */
final class WeatherSensor {
  private static final long HOUR_NS = 3_600_000_000_000L;

  private final int input;
  private final int rowInput;
  private final boolean text;
  private final double periodS;
  private final SplittableRandom random;
  private double dueS;
  private double[] last;
  private byte[] lastBytes = {};
  private int spikes;
  private int refractivitiesLeft;

  /** Takes the number of its own input, and of one for rows of CSV. */
  WeatherSensor(int input, int rowInput, SplittableRandom random) {
    this.rowInput = rowInput;
    this.input = input;
    this.random = random;
    text = random.nextBoolean();
    periodS = random.nextDouble(5, 20);
    dueS = random.nextDouble(periodS);
  }

  String format() {
    return text ? "vaisala" : "native";
  }

  /** Sends a reading if one is due. */
  void report(
      double timeS, long tagNs, TrueWeather sky, FaultSchedule faults, SimulatedStation station) {
    if (timeS < dueS) {
      return;
    }
    dueS += periodS;
    Weather air = sky.at(timeS);
    double[] values = {
      air.pressureHpa() + random.nextGaussian(0, 0.1),
      air.temperatureC() + random.nextGaussian(0, 0.1),
      air.humidityPct() + random.nextGaussian(0, 1)
    };
    spoil(values, faults, station.site().heightM());
    byte[] bytes = bytes(tagNs, values);
    if (text && faults.strikes(Fault.LOST_CHARACTER, input)) {
      int lost = random.nextInt(bytes.length);
      bytes =
          new StringBuilder(new String(bytes, US_ASCII))
              .deleteCharAt(lost)
              .toString()
              .getBytes(US_ASCII);
      faults.endSoon();
    }
    if (!text && faults.strikes(Fault.FROZEN_LOGGER, input)) {
      bytes = lastBytes;
    }
    if (!text && faults.strikes(Fault.LATER_WEATHER, input)) {
      // As when the samples are a recording's, and the weather is today's.
      double[] later = {values[0] + 12 * faults.size(), values[1] - 8, values[2]};
      bytes = bytes(tagNs + 12 * HOUR_NS, later);
    }
    boolean wrongN = faults.strikes(Fault.WRONG_REFRACTIVITY, input);
    refractivitiesLeft = wrongN ? 5 : refractivitiesLeft - 1;
    if (refractivitiesLeft > 0) {
      // A refractometer joins in, and is right again for a while before it leaves.
      double kelvin = air.temperatureK();
      double trueN = 77.6 / kelvin * (air.pressureHpa() + 4810 * Vapour.pressureHpa(air) / kelvin);
      double offN = wrongN ? Math.signum(faults.size()) * 25 + 60 * faults.size() : 0;
      station.send(rowInput, row("refractivity_n", Double.toString(trueN + offN)));
    }
    if (faults.strikes(Fault.OTHER_SENSORS_WEATHER, input)) {
      station.send(
          rowInput,
          row("sensor,pressure_hpa,humidity_pct", "other," + (air.pressureHpa() - 7) + ",99"));
    }
    if (!faults.strikes(Fault.SILENCE, input)) {
      station.send(input, bytes);
    }
    if (faults.strikes(Fault.READING_TWICE, input)) {
      station.send(input, bytes);
    }
    if (!text && faults.strikes(Fault.BACKLOG, input)) {
      double[] old = {values[0] + 12 * faults.size(), values[1] - 8, values[2]};
      station.send(input, bytes(tagNs - random.nextLong(HOUR_NS, 9 * HOUR_NS), old));
    }
    last = values;
    lastBytes = bytes;
  }

  private void spoil(double[] values, FaultSchedule faults, double heightM) {
    int quantity = (int) (1e6 * Math.abs(faults.size())) % 3;
    if (faults.strikes(Fault.ALL_ZEROS, input)) {
      Arrays.fill(values, 0);
    } else if (faults.strikes(Fault.PROBE_ZEROS, input)) {
      Arrays.fill(values, 1, 3, 0);
    } else if (faults.strikes(Fault.SPIKE, input)) {
      values[quantity] += Math.signum(faults.size()) * new double[] {30, 15, 65}[quantity];
      if (++spikes % 2 == 0) {
        faults.endSoon();
      }
    } else if (faults.strikes(Fault.WRONG_UNIT, input)) {
      values[0] *= 100;
      values[1] += 273.15;
    } else if (last != null && faults.strikes(Fault.STUCK_VALUE, input)) {
      values[quantity] = last[quantity];
    } else if (faults.strikes(Fault.BIAS, input)) {
      values[quantity] += faults.size() * new double[] {25, 14, 40}[quantity];
    } else if (faults.strikes(Fault.HUMIDITY_AS_FRACTION, input)) {
      values[2] /= 100;
    } else if (faults.strikes(Fault.FAHRENHEIT, input)) {
      values[1] = 32 + 1.8 * values[1];
    } else if (faults.strikes(Fault.LASTING_STEP, input)) {
      values[0] += Math.signum(faults.size()) * 10 + 40 * faults.size();
    } else if (faults.strikes(Fault.SEA_LEVEL_PRESSURE, input)) {
      values[0] *= 1013.25 / Weather.standard(heightM).pressureHpa();
    }
  }

  private static byte[] row(String header, String values) {
    return (header + "\n" + values + "\n").getBytes(US_ASCII);
  }

  private byte[] bytes(long tagNs, double[] values) {
    return text
        ? String.format(
                Locale.ROOT,
                "P=%7.1f hPa T=%5.1f 'C RH=%5.1f %%RH\r\n",
                values[0],
                values[1],
                values[2])
            .getBytes(US_ASCII)
        : Frames.weather(tagNs, values[0], values[1], values[2]);
  }
}
