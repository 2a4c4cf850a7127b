import type { Metric, Pair, PairedComparison } from '../gen/dray/experiments/v1/experiments.js';
import { holds } from './metrics.js';
import { signedRanks } from './statistics/signed-ranks.js';
import { meanOf, statisticOf, summarise } from './statistics/summary.js';
import { groupBy, type Trial } from './trials.js';

const DIRECTIONS: Readonly<Record<string, 'less' | 'greater'>> = {
  lt: 'less',
  le: 'less',
  gt: 'greater',
  ge: 'greater',
};

/** Both sides' runs of one input. */
export interface Match {
  readonly inputId: string;
  readonly baseline: readonly Trial[];
  readonly candidate: readonly Trial[];
}

type IsOnSide = (trial: Trial) => boolean;

export function matchTrials(trials: readonly Trial[], isBaseline: IsOnSide, isCandidate: IsOnSide): Match[] {
  const ofEither = trials.filter((trial) => isBaseline(trial) || isCandidate(trial));
  return groupBy(ofEither, ({ inputId }) => [inputId]).map((group) => ({
    inputId: group[0].inputId,
    baseline: group.filter(isBaseline),
    candidate: group.filter(isCandidate),
  }));
}

/** With a metric, it gives a verdict too. */
export function comparePairs(matches: readonly Match[], field: string, metric?: Metric): PairedComparison {
  // One repeat that has failed drops the pair: the others alone would flatter their side.
  const valueOf = (side: readonly Trial[]): number => meanOf(side.map(({ indicators }) => indicators[field] ?? NaN));
  const pairs = matches
    .map((match): Pair => ({
      inputId: match.inputId,
      baseline: valueOf(match.baseline),
      candidate: valueOf(match.candidate),
    }))
    .filter(({ baseline, candidate }) => Number.isFinite(baseline) && Number.isFinite(candidate));
  const common = { field, metric, pairs, droppedPairs: matches.length - pairs.length };
  if (pairs.length === 0) return { ...common, baseline: undefined, candidate: undefined, passed: metric && false };

  const baseline = summarise(pairs.map((pair) => pair.baseline));
  const candidate = summarise(pairs.map((pair) => pair.candidate));
  const difference = candidate.mean - baseline.mean;
  const ranks = signedRanks(pairs.map((pair) => pair.candidate - pair.baseline));
  const direction = metric && DIRECTIONS[metric.params!.operator];
  return {
    ...common,
    baseline,
    candidate,
    passed: metric && holds(metric, statisticOf(candidate, metric.statistic), statisticOf(baseline, metric.statistic)),
    difference,
    percentDifference: baseline.mean === 0 ? undefined : (100 * difference) / Math.abs(baseline.mean),
    pValue: ranks?.twoSided,
    oneSidedPValue: direction && ranks?.[direction],
  };
}
