// A correction and its sigma against elevation. The scale is logarithmic, since a band of
// millimetres around a line of metres would not be seen.
import { byId, show, svg } from "./dom.js";
import { look, path, tracks } from "./tracks.js";

const MARGIN = { left: 52, right: 14, top: 10, bottom: 36 };
const MOST_DECADES = 8;

/** `value` and `sigma` take a point, and give a number or null. */
export function showCorrections(id, sensors, value, sigma) {
  const { width, height } = byId(id).getBoundingClientRect();
  const [left, right] = [MARGIN.left, width - MARGIN.right];
  const [top, bottom] = [MARGIN.top, height - MARGIN.bottom];
  const points = sensors.flatMap((sensor) => sensor.trail.concat(sensor.latest ?? []));
  const sizes = points.flatMap((point) => [value(point), sigma(point)]).filter((size) => size > 0);
  const high = Math.ceil(Math.log10(sizes.reduce((a, b) => Math.max(a, b), 10)));
  const least = Math.floor(Math.log10(sizes.reduce((a, b) => Math.min(a, b), 0.1)));
  const low = Math.max(least, high - MOST_DECADES);
  const firstDeg = points.reduce((deg, point) => Math.min(deg, point.elevation_deg ?? 0), 0);

  const x = (deg) => left + ((right - left) * (deg - firstDeg)) / (90 - firstDeg);
  const y = (power) => bottom - ((bottom - top) * (power - low)) / (high - low);
  const place = (size) => (point) =>
    point.elevation_deg !== null && size(point) >= 10 ** low
      ? [x(point.elevation_deg), y(Math.log10(size(point)))]
      : null;

  show(
    id,
    Array.from({ length: high - low + 1 }, (_, i) => low + i).map((power) => [
      svg("path", { class: "grid", d: `M${left},${y(power)}H${right}` }),
      svg(
        "text",
        { class: "end", x: left - 6, y: y(power) },
        power < -4 ? `1e${power}` : (10 ** power).toFixed(Math.max(0, -power)),
      ),
    ]),
    [0, 15, 30, 45, 60, 75, 90].map((deg) => [
      svg("path", { class: "grid", d: `M${x(deg)},${top}V${bottom}` }),
      svg("text", { x: x(deg), y: bottom + 13 }, `${deg}°`),
    ]),
    svg("text", { x: (left + right) / 2, y: bottom + 28 }, "elevation"),
    sensors.map((sensor, index) =>
      svg("path", { class: `sigma ${look(sensor, index)}`, d: path(sensor, place(sigma)) }),
    ),
    tracks(sensors, place(value)),
  );
}
