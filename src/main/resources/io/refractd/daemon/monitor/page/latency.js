// The last minute's latencies against the tightest budget.
import { byId, show, svg } from "./dom.js";
import { age, duration } from "./words.js";

const WINDOW_S = 60;

/** The daemon counts from its start, where an old stall would hide or mimic a new one. */
let history = [];

function recent({ uptime_s, latency }) {
  history = history.filter((then) => then.s <= uptime_s && then.s >= uptime_s - WINDOW_S);
  const first = history[0] ?? { s: 0, counts: latency.counts.map(() => 0) };
  history.push({ s: uptime_s, counts: latency.counts });
  return {
    spanS: Math.max(1, Math.round(uptime_s - first.s)),
    counts: latency.counts.map((n, i) => Math.max(0, n - first.counts[i])),
  };
}

function summary(bounds, counts, spanS) {
  const total = counts.reduce((a, b) => a + b);
  if (total === 0) return `no samples in the last ${age(spanS)}`;
  let sum = 0;
  const bound = bounds[counts.findIndex((n) => (sum += n) >= 0.99 * total)];
  const limit = bound ? `within ${duration(bound)}` : `not within ${duration(bounds.at(-1))}`;
  return `99 % ${limit}, in the last ${age(spanS)}`;
}

export function showLatency(status) {
  const bounds = status.latency.bounds_us;
  const { spanS, counts } = recent(status);
  const budgets = status.sensors.map((sensor) => sensor.budget_us);
  const budget = Math.min(...budgets);
  const edges = [bounds[0] / 2, ...bounds, 2 * bounds.at(-1)];
  const { width, height } = byId("latency").getBoundingClientRect();
  const floor = height - 20;
  const x = (us) => ((width - 1) * Math.log(us / edges[0])) / Math.log(edges.at(-1) / edges[0]);
  const most = Math.max(...counts);
  const mark = Math.min(width - 1, Math.max(1, x(budget)));
  const [side, gap] = mark > 0.6 * width ? ["end", -6] : ["start", 6];

  show("latency-summary", summary(bounds, counts, spanS));
  show(
    "latency",
    counts.map((n, i) => {
      // Even one sample shows: the rare slow one is what matters.
      const tall = Math.max(3, ((floor - 20) * n) / most);
      return (
        n > 0 &&
        svg("rect", {
          class: `bar ${edges[i] >= budget ? "warning" : "idle"}`,
          x: x(edges[i]) + 1,
          y: floor - tall,
          width: Math.max(1, x(edges[i + 1]) - x(edges[i]) - 2),
          height: tall,
        })
      );
    }),
    svg("path", { class: "grid", d: `M0,${floor}H${width}` }),
    bounds
      .filter((_, i) => i % (width < 380 ? 6 : 3) === 0)
      .map((us) => svg("text", { x: x(us), y: floor + 12 }, duration(us))),
    svg("path", { class: "budget", d: `M${mark},0V${floor}` }),
    svg(
      "text",
      { class: `label ${side}`, x: mark + gap, y: 8 },
      `${new Set(budgets).size > 1 ? "tightest " : ""}budget ${duration(budget)}`,
    ),
  );
}
