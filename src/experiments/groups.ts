import { setImmediate } from 'node:timers/promises';
import type { GroupSummary } from '../gen/dray/experiments/v1/experiments.js';
import { summarise } from './statistics/summary.js';
import { groupBy, valuesOf, type Trial } from './trials.js';

const KEYS = {
  instanceID: 'instanceId',
  versionID: 'versionId',
  inputID: 'inputId',
  optionSet: 'optionSet',
  scenarioID: 'scenarioId',
} as const;
type Grouping = readonly (keyof typeof KEYS)[];

const USUAL: readonly Grouping[] = [['instanceID', 'versionID'], ['instanceID', 'versionID', 'inputID'], ['inputID']];
/** Other calls are served after this many summaries. */
const SUMMARIES_AT_ONCE = 2000;
const MOST_WARNINGS = 20;

export async function summariseGroups(trials: readonly Trial[]): Promise<GroupSummary[]> {
  const groupings = [...USUAL];
  if (trials.some(({ scenarioId }) => scenarioId)) groupings.push(['scenarioID', 'optionSet']);
  else if (trials.some(({ optionSet }) => optionSet)) groupings.push(['instanceID', 'versionID', 'optionSet']);
  const summaries: GroupSummary[] = [];
  let sinceRest = 0;
  for (const keys of groupings) {
    const valuesIn = (trial: Trial): string[] => keys.map((key) => trial[KEYS[key]]);
    for (const group of groupBy(trials, valuesIn)) {
      const values = valuesOf(group);
      summaries.push({
        groupKeys: [...keys],
        groupValues: valuesIn(group[0]),
        indicatorKeys: values.map(([name]) => name),
        indicatorDistributions: Object.fromEntries(values.map(([name, numbers]) => [name, summarise(numbers)])),
        numberOfRunsTotal: group.length,
      });
      if ((sinceRest += values.length) > SUMMARIES_AT_ONCE) sinceRest = await setImmediate(0);
    }
  }
  return summaries;
}

/** Says which indicators only some of the succeeded runs report. */
export function findGaps(trials: readonly Trial[]): string[] {
  const succeeded = trials.filter(({ status }) => status === 'succeeded').length;
  const gaps = valuesOf(trials).filter(([, values]) => values.length < succeeded);
  const warnings = gaps.map(
    ([name, { length }]) => `${name} is reported by only ${length} of the ${succeeded} runs that succeeded`,
  );
  if (warnings.length <= MOST_WARNINGS) return warnings;
  return [
    ...warnings.slice(0, MOST_WARNINGS),
    `${warnings.length - MOST_WARNINGS} more indicators are missing from some runs`,
  ];
}
