// The sky as on a map: north up, east right, the zenith in the middle.
import { byId, show, svg } from "./dom.js";
import { colour, isTracking, tracks } from "./tracks.js";

const LINE_PX = 15;
const LONGEST_NAME = 16;

export function showSky(sensors) {
  const { width, height } = byId("sky").getBoundingClientRect();
  const [cx, cy] = [width / 2, height / 2];
  const horizon = Math.min(cx, cy) - 18;
  const radius = (elevationDeg) => (horizon * (90 - elevationDeg)) / 90;
  const polar = (azimuthDeg, r) => {
    const angle = (azimuthDeg * Math.PI) / 180;
    return [cx + r * Math.sin(angle), cy - r * Math.cos(angle)];
  };
  const place = (point) =>
    point.azimuth_deg === null || point.elevation_deg === null
      ? null
      : polar(point.azimuth_deg, radius(point.elevation_deg));
  const text = ([x, y], words) => svg("text", { x, y }, words);

  show(
    "sky",
    [0, 30, 60].map((deg) => svg("circle", { class: "grid", cx, cy, r: radius(deg) })),
    [0, 90].map((deg) =>
      svg("path", { class: "grid", d: `M${polar(deg, horizon)}L${polar(deg, -horizon)}` }),
    ),
    [..."NESW"].map((letter, i) => text(polar(90 * i, horizon + 10), letter)),
    [30, 60].map((deg) => text([cx + 14, cy - radius(deg) - 8], `${deg}°`)),
    tracks(sensors, place),
    names(sensors, place, cx),
  );
}

/** Names beside the dots, on the side with more room, and moved down until they are clear. */
function names(sensors, place, middle) {
  const taken = [];
  return sensors.map((sensor, index) => {
    const at = isTracking(sensor) && place(sensor.latest);
    if (!at) return null;
    let [x, y] = at;
    while (taken.some(([u, v]) => Math.abs(u - x) < 90 && Math.abs(v - y) < LINE_PX - 1)) y++;
    taken.push([x, y]);
    const letters = [...sensor.name];
    const name =
      letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME).join("")}…` : sensor.name;
    const [side, gap] = x > middle ? ["end", -12] : ["start", 12];
    return svg("text", { x: x + gap, y, class: `label ${side} ${colour(index)}` }, name);
  });
}
