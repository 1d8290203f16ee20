package io.refractd.air;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The mean atmospheres over central Europe of Link and Sekera (1940), <i>Dioptrische Tafeln der
 * Erdatmosphäre</i>, table I. They are dry, and have n = 1 + 293e-6·ρ at 530 nm. Rays through them
 * meet the paper's bending within 0.004° up to a zenith angle of 88°.
 */
public enum LinkSekera {
  WINTER,
  SUMMER;

  /** The wavelength, in nanometres, for which the paper's tables are made. */
  public static final double WAVELENGTH_NM = 530;

  private static final double RADIUS_M = 6_370_000;
  private static final MoistAir NORMAL_AIR = new MoistAir(1013.25, Weather.ZERO_C_IN_K, 0);

  // Thousandths of −log10 of the relative density, at each kilometre above sea level.
  private static final String WINTER_TABLE =
      "-3 54 102 149 196 242 288 336 388 442 500 563 631 700 767 836 904 972 1041 1110 1178 1247"
          + " 1317 1387 1456 1526 1604 1679 1755 1828 1904 1973 2046 2115 2182 2247 2312 2375 2433"
          + " 2490 2546 2597 2644 2696 2739 2786 2820 2860 2900 2940 2980 3020 3050 3090 3120 3160"
          + " 3190 3230 3260 3300 3330 3360 3390 3430 3460 3490 3530 3560 3590 3620 3650 3680 3710"
          + " 3730 3760 3790";
  private static final String SUMMER_TABLE =
      "24 71 114 159 205 251 297 342 390 437 490 543 608 674 741 808 875 941 1009 1076 1142 1208"
          + " 1274 1341 1407 1473 1539 1604 1670 1737 1803 1868 1934 2023 2108 2187 2255 2325 2393"
          + " 2456 2518 2575 2629 2680 2731 2779 2820 2860 2900 2940 2980 3020 3050 3090 3120 3160"
          + " 3190 3230 3260 3300 3330 3360 3390 3430 3460 3490 3530 3560 3590 3620 3650 3680 3710"
          + " 3730 3760 3790";

  /** The air seen from a height above sea level, by light or, if the wavelength is NaN, radio. */
  public Profile profile(double stationHeightM, double wavelengthNm) {
    double[] logs =
        Arrays.stream((this == WINTER ? WINTER_TABLE : SUMMER_TABLE).split(" "))
            .mapToDouble(text -> -Double.parseDouble(text) / 1000)
            .toArray();
    double[] heightsM =
        IntStream.range(0, logs.length).mapToDouble(km -> 1000.0 * km - stationHeightM).toArray();
    if (stationHeightM < 0) {
      logs[0] += (logs[1] - logs[0]) * stationHeightM / 1000;
      heightsM[0] = 0;
    }
    double[] densities = Arrays.stream(logs).map(log -> Math.pow(10, log)).toArray();
    double toPaper = Double.isNaN(wavelengthNm) ? 1 : 293 / NORMAL_AIR.phaseN(WAVELENGTH_NM);
    return new Profile(
        RADIUS_M + stationHeightM,
        heightsM,
        Profile.scaled(densities, toPaper * NORMAL_AIR.phaseN(wavelengthNm)),
        Profile.scaled(densities, toPaper * NORMAL_AIR.groupN(wavelengthNm)),
        densities);
  }
}
