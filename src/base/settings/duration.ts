const SECOND = 1e9;
const NANOSECONDS: Readonly<Record<string, number>> = {
  h: 3600 * SECOND,
  m: 60 * SECOND,
  s: SECOND,
  ms: 1e6,
  us: 1e3,
  // The micro sign and the Greek letter look alike.
  '\u00b5s': 1e3,
  '\u03bcs': 1e3,
  ns: 1,
};
const PART = /(\d+(?:\.\d*)?|\.\d+)(ns|[mu\u00b5\u03bc]s|[smh])/gy;

export function toSeconds(nanoseconds: number): number {
  return nanoseconds / SECOND;
}

/** Nanoseconds, from `1m30s`, `0.5s` or a whole number of them. */
export function parseDuration(text: string): number | undefined {
  if (/^\d+$/.test(text)) return Number(text);
  const parts = [...text.matchAll(PART)];
  if (text === '' || parts.map(([part]) => part).join('') !== text) return undefined;
  return Math.round(parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * NANOSECONDS[unit], 0));
}

export function formatDuration(nanoseconds: number): string {
  if (nanoseconds === 0) return '0s';
  if (nanoseconds < SECOND) {
    const unit = ['ms', 'us'].find((name) => nanoseconds >= NANOSECONDS[name]) ?? 'ns';
    return `${nanoseconds / NANOSECONDS[unit]}${unit}`;
  }
  const { h, m } = NANOSECONDS;
  const amounts = [Math.floor(nanoseconds / h), Math.floor((nanoseconds % h) / m), (nanoseconds % m) / SECOND];
  return amounts.map((amount, index) => (amount > 0 ? `${amount}${'hms'[index]}` : '')).join('');
}
