// Numbers as an operator reads them, whatever the browser's locale.

export const fixed = (value, decimals) => (value === null ? "—" : value.toFixed(decimals));

export const count = (value) => String(value).replace(/\B(?=(\d{3})+$)/g, ",");

export const milli = (value) => (value === null ? null : 1000 * value);

export function age(seconds) {
  const s = Math.floor(seconds);
  if (s < 120) return `${s} s`;
  if (s < 7200) return `${Math.floor(s / 60)} min`;
  return s < 172800 ? `${Math.floor(s / 3600)} h` : `${Math.floor(s / 86400)} days`;
}

export function duration(us) {
  const [scale, unit] = us < 1e3 ? [1, "µs"] : us < 1e6 ? [1e3, "ms"] : [1e6, "s"];
  return `${Number((us / scale).toPrecision(3))} ${unit}`;
}

/** A value to the second digit of its sigma, so that neither looks better than it is. */
export function withSigma(value, sigma) {
  if (value === null) return "—";
  if (sigma === null) return `${value.toFixed(3)} ± ?`;
  const decimals = sigma > 0 ? Math.min(9, Math.max(0, 1 - Math.floor(Math.log10(sigma)))) : 3;
  return `${value.toFixed(decimals)} ± ${sigma.toFixed(decimals)}`;
}
