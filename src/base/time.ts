// Virtual time is a whole number of nanoseconds.

export const US = 1_000;
export const MS = 1_000_000;
export const SECOND = 1_000_000_000;

/** Seconds, to the microsecond. */
export function seconds(ns: number): string {
  return (Math.floor(ns / US) / 1e6).toFixed(6);
}

const TIME_UNITS: Record<string, number> = {
  ns: 1,
  us: US,
  ms: MS,
  s: SECOND,
  min: 60 * SECOND,
  h: 3600 * SECOND,
};

/** Three figures, in the unit that suits. */
export function duration(ns: number): string {
  const unit = ['s', 'ms', 'us'].find((each) => ns >= TIME_UNITS[each]) ?? 'ns';
  const value = ns / TIME_UNITS[unit];
  return `${value >= 1000 ? Math.round(value) : Number(value.toPrecision(3))} ${unit}`;
}

/** "250ms", "1.5s". The unit is required. */
export function parseDuration(text: string): number | undefined {
  const match = /^(\d+\.?\d*|\.\d+)(ns|[uµμ]s|ms|s|min|m|h)$/.exec(text.toLowerCase());
  if (!match) return undefined;
  const unit = match[2] === 'm' ? 'min' : match[2].replace(/[µμ]/, 'u');
  return Math.round(Number(match[1]) * TIME_UNITS[unit]);
}

/** As a command takes it, with nothing rounded. */
export function exactDuration(ns: number): string {
  const unit = ['s', 'ms', 'us'].find((each) => ns % TIME_UNITS[each] === 0) ?? 'ns';
  return `${ns / TIME_UNITS[unit]}${unit}`;
}
