import { Results, type Design, type Experiment } from '../gen/dray/experiments/v1/experiments.js';
import { judge } from './acceptance.js';
import { findGaps, summariseGroups } from './groups.js';
import { comparePairs, matchTrials } from './pairs.js';
import { pivotOf } from './scenario.js';
import { unitResults } from './switchback.js';
import { valuesOf, type Trial } from './trials.js';

/** With `wanted`, only those indicators are summarised. A verdict has all of its metrics even so. */
export async function resultsOf(
  { status }: Experiment,
  design: Design,
  all: readonly Trial[],
  wanted: readonly string[],
): Promise<Results> {
  const { scenario, acceptance, switchback, shadow } = design;
  const trials = wanted.length > 0 ? all.map((trial) => narrowed(trial, wanted)) : all;
  const present = valuesOf(trials).map(([name]) => name);
  const hasSucceeded = all.some((trial) => trial.status === 'succeeded');
  const named = new Set([...wanted, ...(acceptance?.metrics.map(({ field }) => field) ?? [])]);
  const unknown = hasSucceeded
    ? [...named].filter((name) => !all.some(({ indicators }) => Object.hasOwn(indicators, name)))
    : [];
  const roads = [...new Set(all.flatMap((trial) => trial.roads ?? []))];
  const results: Results = {
    ...Results.fromPartial({}),
    groupedDistributionalSummaries: await summariseGroups(trials),
    indicatorKeys: valuesOf(all).map(([name]) => name),
    warnings: [
      ...(roads.length > 1 ? [`the runs cannot be compared, since they had different roads: ${roads.join('; ')}`] : []),
      ...unknown.map((name) => `no run reports ${name} as a number`),
      ...findGaps(trials),
    ],
    ...(scenario && { pivot: pivotOf(scenario, trials) }),
    ...(switchback && unitResults(switchback, trials)),
  };
  if (acceptance) {
    results.comparisons = judge(acceptance, all);
    if (status !== 'started')
      results.passed = status === 'completed' && results.comparisons.every(({ passed }) => passed);
  }
  if (shadow) {
    const isBaseline = ({ instanceId }: Trial): boolean => instanceId === shadow.comparison!.baselineInstanceId;
    const matches = matchTrials(trials, isBaseline, (trial) => !isBaseline(trial));
    results.comparisons = present.map((field) => comparePairs(matches, field));
  }
  return results;
}

function narrowed(trial: Trial, wanted: readonly string[]): Trial {
  return {
    ...trial,
    indicators: Object.fromEntries(Object.entries(trial.indicators).filter(([name]) => wanted.includes(name))),
  };
}
