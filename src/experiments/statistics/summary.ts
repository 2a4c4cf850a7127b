import type { Summary } from '../../gen/dray/experiments/v1/experiments.js';

const SHIFT = 10;
const PERCENTS = [1, 5, 10, 25, 50, 75, 90, 95, 99];
const FIELDS = {
  count: 'count',
  min: 'min',
  max: 'max',
  mean: 'mean',
  std: 'std',
  shifted_geometric_mean: 'shiftedGeometricMean',
} as const;

export const PERCENTILES: readonly string[] = PERCENTS.map((percent) => `p${String(percent).padStart(2, '0')}`);
/** The names of a summary's figures. */
export const STATISTICS: readonly string[] = [...Object.keys(FIELDS), ...PERCENTILES];

export function statisticOf(summary: Summary, name: string): number {
  return Object.hasOwn(FIELDS, name) ? summary[FIELDS[name as keyof typeof FIELDS]] : summary.percentiles[name];
}

export function meanOf(values: readonly number[]): number {
  // Equal values must give just that value back, or a repeat would seem to differ from a single run.
  if (values.every((value) => value === values[0])) return values[0];
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Of at least one value. One NaN among them makes every figure NaN. */
export function summarise(values: readonly number[]): Summary {
  const count = values.length;
  const sorted = values.some(Number.isNaN) ? values.map(() => NaN) : values.toSorted((a, b) => (a === b ? 0 : a - b));
  const mean = meanOf(values);
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const [min, max] = [sorted[0], sorted[count - 1]];
  return {
    count,
    min,
    max,
    mean,
    std: Math.sqrt(squares / (count - 1)),
    shiftedGeometricMean: min > -SHIFT ? Math.exp(meanOf(values.map((value) => Math.log(value + SHIFT)))) - SHIFT : NaN,
    percentiles: Object.fromEntries(PERCENTS.map((percent, at) => [PERCENTILES[at], percentile(sorted, percent)])),
  };
}

function percentile(sorted: readonly number[], percent: number): number {
  const place = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  if (below === above) return below;
  // Any step towards an infinite value reaches it.
  return Number.isFinite(above - below) ? below + (place - Math.floor(place)) * (above - below) : below + above;
}
