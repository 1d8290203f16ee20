"""Adds the columns of `refractd correct` to a table with Polars, by Marini and Murray's formula."""

import sys

import polars as pl

hpa, celsius = pl.col("pressure_hpa"), pl.col("temperature_c")
kelvin = celsius + 273.15
vapour = pl.col("humidity_pct") * 0.0611 * (17.269 * celsius / (237.3 + celsius)).exp()
k = 1.163 - 0.00104 * kelvin + 0.00001435 * hpa
a = 0.002277 * (hpa + (1255 / kelvin + 0.05) * vapour)
b = 1.084e-8 * hpa * kelvin * k + 4.734e-8 * hpa * hpa / kelvin * 2 / (3 - 1 / k)
n = 77.6 / kelvin * (hpa + 4810 * vapour / kelvin)
sin, cos, air, bend, shell = map(pl.col, ["sin", "cos", "air", "bend", "shell"])
rate = air * cos / sin * 0.001

(
    pl.scan_csv(sys.argv[1])
    .with_columns(sin=pl.col("elevation_deg").radians().sin())
    .with_columns(cos=(1 - sin * sin).sqrt())
    .with_columns(
        air=(a + b) / (sin + b / (a + b) / (sin + 0.01)),
        bend=n * 5.7296e-5 * cos / sin,
        shell=0.257 / (1 - 0.87 * cos * cos).sqrt(),
    )
    .with_columns(
        true_range_m=pl.col("range_m") - air - shell,
        true_elevation_deg=pl.col("elevation_deg") - bend,
        true_range_rate_mps=pl.col("range_rate_mps") + rate,
        range_correction_m=air + shell,
        elevation_correction_deg=bend,
        range_sigma_m=0.02 * air,
        elevation_sigma_deg=0.02 * bend,
        model=pl.lit("marini-murray"),
        flags=pl.lit(None, pl.String),
        ionosphere_m=shell,
        true_azimuth_deg=pl.col("azimuth_deg"),
        azimuth_sigma_deg=0.001 * bend,
        range_rate_sigma_mps=0.02 * rate,
    )
    .drop("sin", "cos", "air", "bend", "shell")
    # Rounding is faster than float_precision, and 6 decimals are the fewest that refractd writes.
    .with_columns(pl.col("^(true_(range|elevation)|.*_correction|.*_sigma|ionosphere).*$").round(6))
    .sink_csv(sys.stdout.buffer)
)
