#!/usr/bin/env python3
"""Fits the built-in climate's term for place and season. docs/accuracy.md explains it.

    fit_places.py FOLDER GPT3_GRID GLOBAL_GRIB SOUNDINGS_CSV

It needs NumPy, and ecCodes' grib_get and grib_get_data. It writes built-in.places and
built-in.gradients in the folder, and prints the errors at places that were left out of the fit.
"""
import csv
import datetime
import gzip
import itertools
import pathlib
import subprocess
import sys

import numpy as np

# These must match air/PlaceTerm.java.
DEPTHS = np.linspace(0, 2.5, 101)
LAPSE_K_PER_KM = 5.5
KM_PER_K = 0.02927
MOST_EXCESS_HPA = 30
SHORE_KM = 0.1
TYPICAL_LOG_THINNING = 1.3

FOLDS = 6
YEAR_ANGLES = np.arange(24) * 2 * np.pi / 24


def harmonics(angle):
    return np.stack([np.ones_like(angle), np.cos(angle), np.sin(angle),
                     np.cos(2 * angle), np.sin(2 * angle)], -1)


def year_angle(time):
    return 2 * np.pi * time.timetuple().tm_yday / 365.25


def saturation_hpa(celsius):
    return 6.112 * np.exp(17.62 * celsius / (243.12 + celsius))


def to_sea_level(height_km, kelvin):
    """The pressure at sea level over that at a height."""
    return np.exp(height_km / (KM_PER_K * (kelvin + LAPSE_K_PER_KM * height_km / 2)))


def read_grid(path):
    grid = np.loadtxt(path, comments="%")
    return grid[np.lexsort((grid[:, 1] % 360, grid[:, 0]))]


def coarsened(values):
    """Means over cells of 10 degrees, of values that are listed by GPT3's own cells of 5."""
    return values.reshape(18, 2, 36, 2, *values.shape[1:]).mean((1, 3))


def write_gradients(grid, path):
    cells = np.rint(coarsened(grid[:, 44:64])).astype(int).reshape(-1, 20)
    np.savetxt(path, cells, "%d", header=(
        "Means of the gradients of TU Wien's GPT3 (Landskron and Boehm 2018), in 0.01 mm.\n"
        "Cells eastward from 0 degrees, in rows from the south; five terms of the year for each"
        " of: hydrostatic north and east, wet north and east"))


def normals(grid):
    """Two tables by latitude from the south, longitude, kind and harmonic: of air, and of vapour."""
    year = harmonics(YEAR_ANGLES)
    pascals, kelvin, grams, mapping, decrease, wet_k = (
        grid[:, first:first + 5] @ year.T for first in (2, 7, 12, 24, 34, 39))
    km = grid[:, 23:24] / 1000 + 0 * kelvin
    grams = np.maximum(grams, 0.02)
    log_vapour = np.log(grams * pascals / 100 / (622 + 0.378 * grams))
    log_thinning = np.log(np.maximum(decrease, 0) + 1)
    air = [pascals / 100 * to_sea_level(km, kelvin) - 1000, kelvin + LAPSE_K_PER_KM * km - 273.15,
           wet_k, mapping, log_thinning, km]
    vapour = [log_vapour, log_thinning, km, abs(km) < 0.005]
    air, vapour = (np.stack(kinds, 1) @ np.linalg.pinv(year).T for kinds in (air, vapour))
    return coarsened(air), vapour.reshape(36, 72, -1, 5)


def normals_at(cells, latitude, longitude, angle):
    rows, columns = cells.shape[:2]
    y = np.clip((latitude + 90) * rows / 180 - 0.5, 0, rows - 1)
    x = (longitude * rows / 180 - 0.5) % columns
    row, column = min(int(y), rows - 2), int(x)
    weights = np.outer([row + 1 - y, y - row], [column + 1 - x, x - column])
    corners = cells[np.ix_([row, row + 1], [column, (column + 1) % columns])]
    return np.tensordot(weights, corners, 2) @ harmonics(np.array(angle))


def sample(tables, place, angle, hpa, celsius, vapour_hpa):
    """One column's mean temperature and its load of vapour, each with its predictors."""
    depths = np.log(hpa[0] / hpa)
    moist = np.isfinite(vapour_hpa)
    if depths[-1] < 2.2 or not moist[0] or depths[moist][-1] < 0.9:
        return None
    log_share = np.log(np.maximum(vapour_hpa / hpa, 1e-7))[moist]
    above = np.maximum(0, DEPTHS - depths[moist][-1])
    share = np.exp(np.interp(DEPTHS, depths[moist], log_share) - 4 * above)
    mass = np.exp(-DEPTHS) * DEPTHS[1]
    mass[0] /= 2

    latitude, longitude, km = place[0], place[1], place[2] / 1000
    air, (log_vapour, log_thinning, land_km, water) = (
        normals_at(table, latitude, longitude, angle) for table in tables)
    usual_k = air[1] + 273.15 - LAPSE_K_PER_KM * km
    usual_vapour = np.exp(log_vapour - np.exp(log_thinning) * (km - land_km) / (KM_PER_K * usual_k))
    excess_hpa = hpa[0] * to_sea_level(km, usual_k) - 1000 - air[0]
    higher = MOST_EXCESS_HPA * np.tanh(excess_hpa / MOST_EXCESS_HPA)
    warmer = celsius[0] + 273.15 - usual_k
    moister = 2 * (vapour_hpa[0] - usual_vapour) / (vapour_hpa[0] + usual_vapour)
    sea = water ** 4 * np.exp(-max(0, km) / SHORE_KM)
    return {"mean_c": np.average(np.interp(DEPTHS, depths, celsius), weights=mass),
            "for_mean": [higher, sea, sea * moister, moister, warmer, km, 1, *air[2:]],
            "load_hpa": hpa[0] * share @ mass,
            "guess_hpa": usual_vapour / np.exp(log_thinning),
            "for_load": [higher, sea, sea * moister, moister, log_thinning - TYPICAL_LOG_THINNING],
            "fold": int(longitude // 30) % FOLDS}


def field_samples(tables, path):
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
        row = sample(tables, (latitude, longitude, field["orog", 0][i]), angle,
                     hpa[kept, i], celsius[kept, i], vapour[kept, i])
        if row:
            yield row, np.cos(np.radians(latitude))


def sounding_samples(tables, path):
    with gzip.open(path, "rt") as text:
        rows = list(csv.DictReader(text))
    found = []
    for (station, time), levels in itertools.groupby(rows, lambda r: (r["station"], r["time"])):
        values = np.array([[float(level[key] or "nan") for key in (
            "latitude_deg", "longitude_deg", "height_m",
            "pressure_hpa", "temperature_c", "dew_point_c")] for level in levels])
        if np.isfinite(values[0]).all():
            row = sample(tables, values[0, :3], year_angle(datetime.date.fromisoformat(time[:10])),
                         values[:, 3], values[:, 4], saturation_hpa(values[:, 5]))
            if row:
                found.append((station, row))
    stations = [station for station, _ in found]
    # A long record counts for more than a short one, but not in proportion.
    return [(row, stations.count(station) ** -0.5) for station, row in found]


def fit(rows, weights):
    """The slopes for the mean temperature, and for the logarithm of the load of vapour."""
    root = np.sqrt(weights)

    def solve(x, y):
        return np.linalg.lstsq(x * root[:, None], y * root, rcond=None)[0]

    # The delay follows the load and not its logarithm, so Gauss-Newton steps fit the load.
    for_load = np.zeros(rows["for_load"].shape[1])
    for _ in range(8):
        load = rows["guess_hpa"] * np.exp(rows["for_load"] @ for_load)
        for_load += solve(rows["for_load"] * load[:, None], rows["load_hpa"] - load)
    return solve(rows["for_mean"], rows["mean_c"]), for_load


def print_errors(rows, weights, groups):
    """Each sixth of the longitudes is left out in turn."""
    errors = np.zeros((len(weights), 2))
    for fold in range(FOLDS):
        out = rows["fold"] == fold
        for_mean, for_load = fit(rows, weights * ~out)
        errors[out] = np.stack([
            rows["for_mean"] @ for_mean - rows["mean_c"],
            rows["guess_hpa"] * np.exp(rows["for_load"] @ for_load) - rows["load_hpa"]], -1)[out]
    for name, part in (("forecast", slice(len(groups[0]))), ("soundings", slice(len(groups[0]), None))):
        rms = np.sqrt(np.average(errors[part] ** 2, 0, weights[part]))
        print("%s: %.2f K of mean temperature, %.3f hPa of load" % (name, *rms))


def lines(name, table):
    return [name + " %d" * len(cell) % tuple(cell) for cell in np.rint(table)]


def main(folder, gpt3, grib, soundings):
    grid = read_grid(gpt3)
    write_gradients(grid, pathlib.Path(folder, "built-in.gradients"))
    air, vapour = tables = normals(grid)
    groups = [list(field_samples(tables, grib)), sounding_samples(tables, soundings)]
    rows = {key: np.array([row[key] for group in groups for row, _ in group])
            for key in groups[0][0][0]}
    # Each group has half of the weight.
    weights = np.concatenate([w / w.sum() for w in (np.array([s[1] for s in g]) for g in groups)])
    print_errors(rows, weights, groups)
    for_mean, for_load = fit(rows, weights)

    air, vapour = air.reshape(-1, 6, 5), vapour.reshape(-1, 4, 5)
    mean_c = for_mean[7:] @ air[:, 2:] + for_mean[6] * np.eye(5)[0]
    text = [
        "# Fitted by fit_places.py to the normals of TU Wien's GPT3 (Landskron and Boehm 2018), %d"
        " columns of NOAA's GFS and %d soundings." % tuple(map(len, groups)),
        "# air/PlaceTerm.java says what the numbers are.",
        "slopes" + " %.5f" * 6 % tuple(for_mean[:6]),
        "slopes" + " %.5f" * 5 % tuple(for_load),
        *lines("air", 10 * np.hstack([air[:, 0], air[:, 1], mean_c])),
        *lines("wet", np.hstack([100 * vapour[:, 0], 100 * vapour[:, 1],
                                 100 * vapour[:, 2, :1], vapour[:, 3, :1]]))]
    pathlib.Path(folder, "built-in.places").write_text("\n".join(text) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
