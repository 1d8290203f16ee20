// What the table and the plots agree on about a sensor and its pass.
import { svg } from "./dom.js";

const COLOURS = 6;
/** Sensors often follow one target, and then the wider line shows around the thinner. */
const WIDTHS_PX = [5.5, 2, 4.5, 1.8];
/** The daemon, too, calls a sensor silent after this. */
const SILENT_S = 10;
/** Points further apart than this are not joined: nothing was measured between them. */
const LONGEST_STEP_DEG = 30;

export const colour = (index) => `series-${index % COLOURS}`;

export const isTracking = (sensor) => sensor.latest !== null && sensor.latest.age_s < SILENT_S;

/** The flags that cast doubt on a frame. */
export const doubts = (point) => point.flags.filter((flag) => flag !== "already-corrected");

function apartDeg(a, b) {
  const rad = Math.PI / 180;
  const [from, to] = [a.elevation_deg * rad, b.elevation_deg * rad];
  const turn = (a.azimuth_deg - b.azimuth_deg) * rad;
  const cosine = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(turn);
  return Math.acos(Math.min(1, cosine)) / rad;
}

const points = (sensor) => (sensor.latest ? [...sensor.trail, sensor.latest] : []);

/** A line through a sensor's pass. `place` gives a point's [x, y], or null if it has none. */
export function path(sensor, place) {
  const targets = new Map();
  for (const point of points(sensor)) {
    const line = targets.get(point.target) ?? { d: "", last: null };
    const at = place(point);
    if (at) {
      const joined = line.last && apartDeg(line.last, point) < LONGEST_STEP_DEG;
      line.d += `${joined ? "L" : "M"}${at.map((pixel) => pixel.toFixed(1))}h0`;
    }
    line.last = at && point;
    targets.set(point.target, line);
  }
  return [...targets.values()].map((line) => line.d).join("");
}

export const look = (sensor, index) => `${colour(index)} ${isTracking(sensor) ? "" : "old"}`;

/** Every sensor's pass, with rings where it was flagged and a dot where it is now. */
export function tracks(sensors, place) {
  const circle = (at, r, kind) => at && svg("circle", { cx: at[0], cy: at[1], r, class: kind });
  const width = (index) => WIDTHS_PX[index % WIDTHS_PX.length];
  const layer = (draw) =>
    sensors.map((sensor, index) =>
      svg("g", { class: look(sensor, index) }, draw(sensor, width(index))),
    );
  return [
    layer((sensor, px) =>
      svg("path", { class: "track", d: path(sensor, place), "stroke-width": px }),
    ),
    layer((sensor) =>
      points(sensor).map((point) => doubts(point).length && circle(place(point), 4, "flagged")),
    ),
    layer((sensor, px) => isTracking(sensor) && circle(place(sensor.latest), 2 + px, "now")),
  ];
}
