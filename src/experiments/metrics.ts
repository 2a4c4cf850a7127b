import { invalid } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import type { Metric } from '../gen/dray/experiments/v1/experiments.js';
import { STATISTICS } from './statistics/summary.js';

const DIRECT = 'direct-comparison';
/** Values this close, relative to the larger, are equal. */
const ROUNDING = 1e-9;
const MOST_METRICS = 100;

/** For each operator, how the candidate may stand to the baseline: below, equal or above. */
const OPERATORS: Readonly<Record<string, readonly number[]>> = {
  eq: [0],
  ne: [-1, 1],
  gt: [1],
  ge: [0, 1],
  lt: [-1],
  le: [-1, 0],
};

/** With their defaults filled in. */
export function checkMetrics(metrics: readonly Metric[], place: string): Metric[] {
  if (metrics.length === 0 || metrics.length > MOST_METRICS)
    throw invalid(place, `must have 1 to ${MOST_METRICS} entries`);
  return metrics.map((metric, at) => checkMetric(metric, `${place}[${at}].`));
}

export function checkMetric({ field, metricType, statistic, params }: Metric, prefix: string): Metric {
  const choose = (name: string, value: string, known: readonly string[]): string => {
    if (known.includes(value)) return value;
    throw invalid(prefix + name, `is not one of the choices; ${suggest(value, known)}`, value);
  };
  if (!/^(run|result)\.\P{Cc}{1,200}$/u.test(field))
    throw invalid(`${prefix}field`, 'must be a path under run or result, such as result.value', field);
  const { operator = '', tolerancePercent = 0 } = params ?? {};
  if (!(tolerancePercent >= 0 && tolerancePercent < Infinity))
    throw invalid(`${prefix}params.tolerance_percent`, 'must be 0 or more', tolerancePercent);
  return {
    field,
    metricType: choose('metric_type', metricType || DIRECT, [DIRECT]),
    statistic: choose('statistic', statistic || 'mean', STATISTICS),
    params: { operator: choose('params.operator', operator, Object.keys(OPERATORS)), tolerancePercent },
  };
}

/** Reads `result.value: le`, which may go on with a statistic and a tolerance, as in `run.duration: le p95 10%`. */
export function parseMetric(line: string, place: string): Metric {
  const [, field, operator, statistic = '', percent = '0'] =
    /^(.*?)\s*:\s*(\w+)(?:\s+([a-z]\w*))?(?:\s+(\d*\.?\d+)\s*%)?$/.exec(line.trim()) ?? [];
  if (field === undefined) throw invalid(place, 'must be a path and an operator, as in "result.value: le"', line);
  return checkMetric(
    { field, metricType: '', statistic, params: { operator, tolerancePercent: Number(percent) } },
    `${place}: `,
  );
}

export function holds({ params }: Metric, candidate: number, baseline: number): boolean {
  const { operator, tolerancePercent } = params!;
  const slack =
    ROUNDING * Math.max(Math.abs(candidate), Math.abs(baseline)) + (tolerancePercent / 100) * Math.abs(baseline);
  const difference = candidate - baseline;
  return OPERATORS[operator].includes(Math.abs(difference) <= slack ? 0 : Math.sign(difference));
}
