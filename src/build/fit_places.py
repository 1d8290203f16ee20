#!/usr/bin/env python3
"""Adds the term for place and season to a climate file. docs/accuracy.md explains it.

    fit_places.py CLIMATE GPT3_GRID GLOBAL_GRIB SOUNDINGS_CSV

It needs NumPy, and ecCodes' grib_get and grib_get_data. The climate file is rewritten, and the
usual gradients are written beside it, with the ending .gradients.
"""
import csv
import datetime
import gzip
import itertools
import pathlib
import subprocess
import sys

import numpy as np

# These five must match air/PlaceTerm.java.
STEP_DEG = 10
DEPTHS = np.linspace(0, 2.5, 101)
TABLE_SCALES = (10, 100)
INLAND_KM = 0.1
DRY_TO_MARINE_PCT = (45, 65)

YEAR_ANGLES = np.arange(24) * 2 * np.pi / 24


def harmonics(angle):
    return np.stack([np.ones_like(angle), np.cos(angle), np.sin(angle),
                     np.cos(2 * angle), np.sin(2 * angle)], -1)


def year_angle(time):
    return 2 * np.pi * time.timetuple().tm_yday / 365.25


def saturation_hpa(celsius):
    return 6.112 * np.exp(17.62 * celsius / (243.12 + celsius))


def sea_level_hpa(hpa, height_km, kelvin):
    return hpa * np.exp(1000 * height_km / (29.27 * (kelvin + 3.25 * height_km)))


def read_grid(path):
    grid = np.loadtxt(path, comments="%")
    return grid[np.lexsort((grid[:, 1] % 360, grid[:, 0]))]


def coarsened(values):
    """Means over square cells of values that are listed by GPT3's own cells of 5 degrees."""
    join = STEP_DEG // 5
    return values.reshape(36 // join, join, 72 // join, join, *values.shape[1:]).mean((1, 3))


def write_gradients(grid, path):
    cells = np.rint(coarsened(grid[:, 44:64])).astype(int).reshape(-1, 20)
    np.savetxt(path, cells, "%d", header=(
        "Means of the gradients of TU Wien's GPT3 (Landskron and Boehm 2018), in 0.01 mm.\n"
        "Cells eastward from 0 degrees, in rows from the south; five terms of the year for each"
        " of: hydrostatic north and east, wet north and east"))


def normals(grid):
    """GPT3's normals, by latitude from the south, longitude, harmonic and kind."""
    year = harmonics(YEAR_ANGLES)
    pascals, kelvin, humidity, lapse, mapping, decrease, mean_k = (
        grid[:, first:first + 5] @ year.T for first in (2, 7, 12, 17, 24, 34, 39))
    terrain_km = grid[:, 23:24] / 1000 + 0 * kelvin
    kinds = np.stack([kelvin, np.log(np.maximum(humidity, 0.02)), lapse, mapping,
                      np.log(np.maximum(decrease, 0) + 1), mean_k, np.maximum(terrain_km, 0),
                      sea_level_hpa(pascals / 100, terrain_km, kelvin)], -1)
    return np.einsum("hd,abdk->abhk", np.linalg.pinv(year), coarsened(kinds))


def normals_at(cells, latitude, longitude, angle):
    rows, columns = cells.shape[:2]
    y = np.clip((latitude + 90) / STEP_DEG - 0.5, 0, rows - 1)
    x = (longitude / STEP_DEG - 0.5) % columns
    row, column = min(int(y), rows - 2), int(x)
    weights = np.outer([row + 1 - y, y - row], [column + 1 - x, x - column])
    corners = cells[np.ix_([row, row + 1], [column, (column + 1) % columns])]
    return harmonics(np.array(angle)) @ np.tensordot(weights, corners, 2)


def sample(cells, place, angle, hpa, celsius, vapour_hpa):
    """One column's predictors, and then its mean temperature and the log of its mean vapour."""
    depths = np.log(hpa[0] / hpa)
    moist = np.isfinite(vapour_hpa)
    if depths[-1] < 2.2 or not moist[0] or depths[moist][-1] < 0.9:
        return None
    kelvin = np.interp(DEPTHS, depths, celsius + 273.15)
    log_share = np.log(np.maximum(vapour_hpa / hpa, 1e-7))[moist]
    above = np.maximum(0, DEPTHS - depths[moist][-1])
    share = np.exp(np.interp(DEPTHS, depths[moist], log_share) - 4 * above)
    mass = np.exp(-DEPTHS)
    mass[0] /= 2
    latitude, longitude, height_m = place
    *usual, usual_hpa = normals_at(cells, latitude, longitude, angle)
    log_vapour, percent = np.log(vapour_hpa[0]), 100 * vapour_hpa[0] / saturation_hpa(celsius[0])
    low = 1 - np.tanh(max(usual[-1], height_m / 1000) / INLAND_KM)
    inland = 1 - low * np.interp(percent, DRY_TO_MARINE_PCT, (0, 1))
    excess_hpa = sea_level_hpa(hpa[0], height_m / 1000, celsius[0] + 273.15) - usual_hpa
    return [1, celsius[0], log_vapour, height_m / 1000, percent, excess_hpa,
            inland, inland * celsius[0], inland * log_vapour, inland * percent, *usual,
            np.average(kelvin, weights=mass), np.log(np.average(share, weights=mass))]


def field_samples(cells, path):
    def run(*command):
        return subprocess.run([*command, path], check=True, capture_output=True, text=True).stdout

    keys = [line.split() for line in
            run("grib_get", "-p", "shortName,level,validityDate").splitlines()]
    points = np.loadtxt(run("grib_get_data").splitlines(), comments="Latitude")
    points = points.reshape(len(keys), -1, 3)
    field = {(name, int(level)): p[:, 2] for (name, level, _), p in zip(keys, points)}
    angle = year_angle(datetime.datetime.strptime(keys[0][2], "%Y%m%d"))
    levels = sorted((level for name, level in field if name == "r"), reverse=True)
    hpa = np.array([field["sp", 0] / 100] + [0 * field["sp", 0] + level for level in levels])
    celsius = np.array([field["2t", 2]] + [field["t", level] for level in levels]) - 273.15
    percent = np.array([field["2r", 2]] + [field["r", level] for level in levels])
    # GFS gives humidity over ice below -20 C, over water above 0 C, and a blend between them.
    ice = np.clip(-celsius / 20, 0, 1)
    over_ice = 6.112 * np.exp(22.46 * celsius / (272.62 + celsius))
    vapour = percent / 100 * (ice * over_ice + (1 - ice) * saturation_hpa(celsius))
    for i, (latitude, longitude, _) in enumerate(points[0]):
        kept = hpa[:, i] < hpa[0, i] - 1
        kept[0] = True
        row = sample(cells, (latitude, longitude, field["orog", 0][i]), angle,
                     hpa[kept, i], celsius[kept, i], vapour[kept, i])
        if row:
            yield row, np.cos(np.radians(latitude))


def sounding_samples(cells, path):
    with gzip.open(path, "rt") as text:
        rows = list(csv.DictReader(text))
    found = []
    for (station, time), levels in itertools.groupby(rows, lambda r: (r["station"], r["time"])):
        values = np.array([[float(level[key] or "nan") for key in (
            "latitude_deg", "longitude_deg", "height_m",
            "pressure_hpa", "temperature_c", "dew_point_c")] for level in levels])
        if np.isfinite(values[0]).all():
            row = sample(cells, values[0, :3], year_angle(datetime.date.fromisoformat(time[:10])),
                         values[:, 3], values[:, 4], saturation_hpa(values[:, 5]))
            if row:
                found.append((station, row))
    stations = [station for station, _ in found]
    # A long record counts for more than a short one, but not in proportion.
    return [(row, stations.count(station) ** -0.5) for station, row in found]


def fit(groups):
    """The coefficients for temperature and for vapour. Each group has half of the weight."""
    rows = np.array([row for group in groups for row, _ in group])
    weights = np.concatenate([w / w.sum() for w in (np.array([s[1] for s in g]) for g in groups)])
    x = rows[:, :-2]
    root = np.sqrt(weights)
    for_kelvin, for_vapour = np.linalg.lstsq(
        x * root[:, None], rows[:, -2:] * root[:, None], rcond=None)[0].T
    # The delay follows the vapour and not its logarithm, so Gauss-Newton steps fit the vapour.
    for _ in range(8):
        share = np.exp(x @ for_vapour)
        for_vapour = for_vapour + np.linalg.lstsq(
            x * (root * share)[:, None], (np.exp(rows[:, -1]) - share) * root, rcond=None)[0]
    return for_kelvin, for_vapour


def main(climate, gpt3, grib, soundings):
    grid = read_grid(gpt3)
    write_gradients(grid, pathlib.Path(climate).with_suffix(".gradients"))
    cells = normals(grid)
    groups = [list(field_samples(cells, grib)), sounding_samples(cells, soundings)]
    fits = fit(groups)
    with open(climate, encoding="utf-8") as text:
        lines = [line for line in text.read().splitlines()[:-1]
                 if not line.startswith(("place", "# Place"))]
    lines[0] = "refractd-climate 4"
    lines.append("# Place and season, fitted to %d columns of NOAA's GFS and %d soundings, from the"
                 " normals of TU Wien's GPT3 (Landskron and Boehm 2018)." % tuple(map(len, groups)))
    lines.append("# Place: for mean kelvin, then for ln(mean vapour), a constant and slopes for"
                 " temperature_c ln_vapour_hpa height_km humidity_pct sea_level_hpa; and what land"
                 " adds to the constant and to the slopes for temperature, vapour and humidity")
    tables = []
    for coefficients, scale in zip(fits, TABLE_SCALES):
        # The usual pressure goes into the table, so that the slope takes the pressure itself.
        table = cells @ np.append(coefficients[10:], -coefficients[5])
        middle = table[..., 0].mean()
        table[..., 0] -= middle
        tables.append(np.rint(table * scale).astype(int))
        coefficients[0] += middle
        lines.append("place-slopes" + " %.6f" * 10 % tuple(coefficients[:10]))
    tables.append(np.rint(1000 * cells[:, :, :1, -2]).astype(int))
    lines.append("# Place: cells eastward from 0 degrees, in rows from the south; five terms of the"
                 " year in 0.1 K, and five in 0.01 of the logarithm; the land's mean height in m")
    lines += ["place " + " ".join(map(str, cell)) for cell in np.concatenate(tables, -1).reshape(-1, 11)]
    with open(climate, "w", encoding="utf-8") as text:
        text.write("\n".join(lines) + "\nend\n")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
