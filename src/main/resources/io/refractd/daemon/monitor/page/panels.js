// The parts of the page that are words and numbers.
import { html, show } from "./dom.js";
import { colour, doubts, isTracking } from "./tracks.js";
import { age, count, duration, fixed, milli, withSigma } from "./words.js";

const state = (name) => html("span", `state ${name}`, name);

const READINGS = {
  "Az / el, °": (point) => `${fixed(point.azimuth_deg, 1)} / ${fixed(point.elevation_deg, 1)}`,
  "Range, km": (point) => fixed(point.range_m === null ? null : point.range_m / 1000, 1),
  "Range corr., m": (point) => withSigma(point.range_correction_m, point.range_sigma_m),
  "Elevation corr., mdeg": (point) =>
    withSigma(milli(point.elevation_correction_deg), milli(point.elevation_sigma_deg)),
  "Latency / budget": (point, sensor) =>
    `${duration(point.latency_us)} / ${duration(sensor.budget_us)}`,
};

function reading(title, words, classes = "") {
  const cell = html("td", `reading ${classes}`, words);
  cell.dataset.title = title;
  return cell;
}

function sensorRow(sensor, index) {
  const { latest } = sensor;
  const live = isTracking(sensor);
  const flags = live ? doubts(latest) : [];
  let doing = "no samples yet";
  if (latest) doing = latest.age_s < 2 ? "tracking" : `silent for ${age(latest.age_s)}`;
  return html(
    "tr",
    live ? "" : "old",
    html(
      "td",
      "",
      html("span", `name ${colour(index)}`, sensor.name),
      " ",
      html("small", "", sensor.model),
    ),
    html(
      "td",
      "",
      // A flagged frame is never shown beside an OK.
      state(flags.length && sensor.state === "ok" ? "warning" : sensor.state),
      " ",
      flags.length
        ? flags.map((flag) => [html("span", "flag warning", flag), " "])
        : html("small", "", doing),
    ),
    Object.entries(READINGS).map(([title, words]) =>
      reading(title, live ? words(latest, sensor) : "—", flags.length ? "warning" : ""),
    ),
    reading("Late / missed", `${count(sensor.late)} / ${count(sensor.missed)}`),
  );
}

export function showSensors(sensors) {
  const titles = ["Sensor", "State", ...Object.keys(READINGS), "Late / missed"];
  show(
    "columns",
    titles.map((title) => html("th", "", title)),
  );
  show("sensors", sensors.map(sensorRow));
}

export function showAlarms(alarms) {
  show(
    "alarms",
    alarms.map((alarm) =>
      html(
        "li",
        alarm.state,
        state(alarm.state),
        html("b", "", alarm.name),
        html("span", "reason", alarm.reason),
      ),
    ),
  );
}

export function showWeather(air) {
  const value = (number, unit) =>
    html("span", "", html("b", "", number), " ", html("small", "", unit));
  const used = html("div", "");
  used.style.width = `${Math.min(100, (100 * air.age_s) / air.max_age_s)}%`;
  const extras = [
    air.refractivity_n !== null && `refractivity ${fixed(air.refractivity_n, 1)} N`,
    air.zenith_delay_m !== null && `zenith delay ${fixed(air.zenith_delay_m, 3)} m`,
    air.sounding_age_s !== null && `sounding ${age(air.sounding_age_s)} old`,
  ].filter(Boolean);
  show(
    "weather",
    html(
      "div",
      `values ${air.state === "ok" ? "" : air.state}`,
      value(fixed(air.pressure_hpa, 1), "hPa"),
      value(fixed(air.temperature_c, 1), "°C"),
      value(fixed(air.humidity_pct, 0), "% RH"),
    ),
    air.age_s !== null && html("div", `gauge ${air.state}`, used),
    html(
      "p",
      "",
      state(air.state),
      air.age_s === null
        ? " Assumed, not measured"
        : ` ${age(air.age_s)} old; stale after ${age(air.max_age_s)}`,
    ),
    (air.state !== "ok" || air.age_s === null) && html("p", "idle", air.reason),
    extras.length && html("p", "idle", extras.join(", ")),
    ...weatherSources(air.sources),
  );
}

/** One line for each input: what it is in use for and why, or else why it is not. */
function weatherSources(sources) {
  const lines = new Map();
  for (const source of sources) {
    const key = [source.input, source.in_use, source.state, source.reason].join();
    if (!lines.has(key)) lines.set(key, { ...source, names: [] });
    lines.get(key).names.push(source.quantity.replace(/_[a-z]+$/, "").replace("_", " "));
  }
  return [...lines.values()].map((line) =>
    html(
      "p",
      line.state === "ok" ? "idle" : line.state,
      html("span", "name", line.input),
      ` ${line.in_use ? "is" : "is not"} in use for ${line.names.join(", ")}: ${line.reason}`,
    ),
  );
}

export function showLinks({ inputs, outputs, journal }) {
  const row = (line, kind, classes) =>
    html(
      "li",
      classes,
      state(line.state),
      html("span", "", kind, line.name, " ", html("small", "", line.reason)),
    );
  const rows = (kind) => (line) => [
    row(line, kind, ""),
    line.peers.map((peer) => row(peer, "", "peer")),
  ];
  show(
    "links",
    inputs.map(rows("in ")),
    outputs.map(rows("out ")),
    row(journal ?? { name: "journal", state: "idle", reason: "turned off" }, "", ""),
  );
}
