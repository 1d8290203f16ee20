"""Adds the columns of `refractd correct` to a table with DuckDB, by Marini and Murray's formula."""

import sys

import duckdb

# It writes decimals faster than doubles. The time stays text, since the formula does not need it.
duckdb.execute(f"""
SET enable_progress_bar = false;
COPY (
  WITH terms AS (
    SELECT *,
      temperature_c + 273.15 AS kelvin,
      humidity_pct * 0.0611 * exp(17.269 * temperature_c / (237.3 + temperature_c)) AS vapour,
      1.163 - 0.00104 * kelvin + 0.00001435 * pressure_hpa AS k,
      sin(radians(elevation_deg)) AS s
    FROM read_csv('{sys.argv[1]}', types = {{'time': 'VARCHAR'}})
  ), parts AS (
    SELECT *,
      sqrt(1 - s * s) AS c,
      0.002277 * (pressure_hpa + (1255 / kelvin + 0.05) * vapour) AS a,
      1.084e-8 * pressure_hpa * kelvin * k
        + 4.734e-8 * pressure_hpa * pressure_hpa / kelvin * 2 / (3 - 1 / k) AS b
    FROM terms
  ), effects AS (
    SELECT *,
      (a + b) / (s + b / (a + b) / (s + 0.01)) AS air,
      77.6 / kelvin * (pressure_hpa + 4810 * vapour / kelvin) * 5.7296e-5 * c / s AS bend,
      0.257 / sqrt(1 - 0.87 * c * c) AS shell
    FROM parts
  )
  SELECT * EXCLUDE (kelvin, vapour, k, s, c, a, b, air, bend, shell),
    (range_m - air - shell)::DECIMAL(18, 6) AS true_range_m,
    (elevation_deg - bend)::DECIMAL(18, 9) AS true_elevation_deg,
    (range_rate_mps + air * c / s * 0.001)::DECIMAL(18, 6) AS true_range_rate_mps,
    (air + shell)::DECIMAL(18, 6) AS range_correction_m,
    bend::DECIMAL(18, 9) AS elevation_correction_deg,
    (0.02 * air)::DECIMAL(18, 6) AS range_sigma_m,
    (0.02 * bend)::DECIMAL(18, 9) AS elevation_sigma_deg,
    'marini-murray' AS model,
    NULL AS flags,
    shell::DECIMAL(18, 6) AS ionosphere_m,
    azimuth_deg::DECIMAL(18, 9) AS true_azimuth_deg,
    (0.001 * bend)::DECIMAL(18, 9) AS azimuth_sigma_deg,
    (0.00002 * air * c / s)::DECIMAL(18, 6) AS range_rate_sigma_mps
  FROM effects
) TO '/dev/stdout' (FORMAT csv)
""")
