package io.refractd.air;

import io.refractd.support.text.Decimals;
import java.util.ArrayList;
import java.util.List;

/**
 * A span of heights in which a nearly level ray is trapped. With n the refractive index and r the
 * distance from the Earth's centre, a ray keeps n·r·cos(elevation). So a duct's top is where n·r
 * stops falling with height, and its base is where n·r is as low again, or else the ground.
 *
 * @param baseHeightM above sea level, as the top is
 * @param trappingElevationDeg it traps the sensor's rays that leave nearer than this to the
 *     horizontal, up or down; 0 if the sensor is outside it
 */
public record Duct(double baseHeightM, double topHeightM, double trappingElevationDeg) {
  /**
   * A profile's ducts, from the lowest up. One that lies within another is left out.
   *
   * @param sensorM the height above sea level from which the profile counts
   */
  public static List<Duct> findAll(Profile air, double sensorM) {
    List<Duct> ducts = new ArrayList<>();
    double belowM = Double.POSITIVE_INFINITY;
    for (int layer = air.levels() - 2; layer >= 0; layer--) {
      double topM = leastAtM(air, layer);
      if (topM > air.heightM(layer) && topM <= belowM) {
        double least = opticalRadiusM(air, topM);
        belowM = baseM(air, layer, least);
        double cosine = belowM <= 0 && topM > 0 ? least / opticalRadiusM(air, 0) : 1;
        double trappingDeg = Math.toDegrees(Math.acos(Math.min(1, cosine)));
        ducts.add(0, new Duct(sensorM + belowM, sensorM + topM, trappingDeg));
      }
    }
    return List.copyOf(ducts);
  }

  /** The elevation below which any of them traps the sensor's rays; 0 if none does. */
  public static double trappingElevationDeg(List<Duct> ducts) {
    return ducts.stream().mapToDouble(Duct::trappingElevationDeg).max().orElse(0);
  }

  /** Such as "from 0 to 58 m above sea level; it traps rays below 0.275 deg". */
  public String describe() {
    return "from %d to %d m above sea level; %s"
        .formatted(
            Math.round(baseHeightM),
            Math.round(topHeightM),
            trappingElevationDeg > 0
                ? "it traps rays below " + Decimals.fixed(trappingElevationDeg, 3) + " deg"
                : "the sensor is outside it");
  }

  /** The height in a layer at which n·r is least. It is convex there. */
  private static double leastAtM(Profile air, int layer) {
    double baseM = air.heightM(layer);
    double slopePerM = air.slopePerM(layer);
    // At this value of n − 1, a level ray bends as the Earth does.
    double critical = -1 / (1 + (air.radiusM() + baseM) * slopePerM);
    double share = critical / (1e-6 * air.phaseN(layer));
    return share > 0 && share < 1
        ? Math.min(air.heightM(layer + 1), baseM + Math.log(share) / slopePerM)
        : baseM;
  }

  /** The first height below a layer at which n·r is down to a value. */
  private static double baseM(Profile air, int above, double valueM) {
    for (int layer = above - 1; layer >= 0; layer--) {
      double lowM = leastAtM(air, layer);
      if (opticalRadiusM(air, lowM) <= valueM) {
        double highM = air.heightM(layer + 1);
        while (highM - lowM > 1e-6) {
          double middleM = (lowM + highM) / 2;
          if (opticalRadiusM(air, middleM) <= valueM) {
            lowM = middleM;
          } else {
            highM = middleM;
          }
        }
        return lowM;
      }
    }
    return air.heightM(0);
  }

  private static double opticalRadiusM(Profile air, double heightM) {
    return (air.radiusM() + heightM) * (1 + 1e-6 * air.phaseNAt(heightM));
  }
}
