import { checkId } from '../apps/names.js';
import type { Options } from '../apps/options.js';
import { invalid } from '../base/errors.js';
import type { PivotRow, Scenario, ScenarioTest } from '../gen/dray/experiments/v1/experiments.js';
import type { Planner } from './planner.js';
import { groupBy, meansOf, type Trial } from './trials.js';

const MOST_SCENARIOS = 1000;

/** Resolves to the test with its ids filled in. */
export async function planScenarios(planner: Planner, { scenarios, repetitions }: ScenarioTest): Promise<ScenarioTest> {
  if (scenarios.length === 0 || scenarios.length > MOST_SCENARIOS)
    throw invalid('scenarios', `must have 1 to ${MOST_SCENARIOS} entries`);
  const named = scenarios.map((scenario, at) => ({ ...scenario, id: scenario.id || `scenario-${at + 1}` }));
  const inputLists: string[][] = [];
  let count = 0;
  for (const [at, scenario] of named.entries()) {
    const path = `scenarios[${at}]`;
    if (named.findIndex(({ id }) => id === checkId(`${path}.id`, scenario.id)) < at)
      throw invalid(`${path}.id`, 'is used twice', scenario.id);
    inputLists.push(await planner.inputIds(scenario.inputSetId, `${path}.input_set_id`));
    count += inputLists[at].length * countCombinations(scenario, path) * (1 + repetitions);
  }
  planner.checkCount(count, 'scenarios');

  for (const [at, scenario] of named.entries()) {
    const path = `scenarios[${at}]`;
    const target = await planner.instance(scenario.instanceId, `${path}.instance_id`);
    const combinations = combinationsOf(scenario);
    scenario.instanceId = target.instance!.id;
    for (let repetition = 0; repetition <= repetitions; repetition++) {
      for (const inputId of inputLists[at]) {
        const input = await planner.input(inputId, `${path}.input_set_id`);
        for (const options of combinations)
          await planner.add({
            target,
            input,
            options,
            optionSet: labelOf(options),
            scenarioId: scenario.id,
            place: `${path}.`,
          });
      }
    }
  }
  return { scenarios: named, repetitions };
}

export function combinationsOf({ options }: Pick<Scenario, 'options'>): Options[] {
  return Object.entries(options).reduce<Options[]>(
    (partial, [name, { values }]) =>
      partial.flatMap((earlier) => values.map((value) => ({ ...earlier, [name]: value }))),
    [{}],
  );
}

export function pivotOf({ scenarios }: ScenarioTest, trials: readonly Trial[]): PivotRow[] {
  const combinations = new Map(scenarios.flatMap(combinationsOf).map((options) => [labelOf(options), options]));
  return groupBy(trials, ({ scenarioId, inputId, optionSet }) => [scenarioId, inputId, optionSet]).map((group) => ({
    scenarioId: group[0].scenarioId,
    inputId: group[0].inputId,
    options: combinations.get(group[0].optionSet)!,
    succeeded: group.filter(({ status }) => status === 'succeeded').length,
    means: meansOf(group),
  }));
}

function countCombinations({ options }: Scenario, path: string): number {
  let count = 1;
  for (const [name, { values }] of Object.entries(options)) {
    if (values.length === 0 || new Set(values).size < values.length)
      throw invalid(`${path}.options`, 'must list at least one value for each option, and none twice', name);
    count *= values.length;
  }
  return count;
}

/** No two combinations have the same. */
function labelOf(options: Options): string {
  const parts = Object.entries(options).map(
    ([name, value]) => `${name}=${/^[\w.+-]+$/.test(value) ? value : JSON.stringify(value)}`,
  );
  return parts.join(', ');
}
