import { properName } from '../apps/catalog.js';
import { fieldError, invalid } from '../base/errors.js';
import type { AcceptanceTest, Batch, PairedComparison, Side } from '../gen/dray/experiments/v1/experiments.js';
import { checkMetrics } from './metrics.js';
import { comparePairs, matchTrials } from './pairs.js';
import type { Planner } from './planner.js';
import type { Trial } from './trials.js';

const SIDES = ['control', 'candidate'] as const;

type Arm = Pick<Trial, 'instanceId' | 'versionId' | 'optionSet' | 'inputId'>;

/** The batch that an `input_set_id` stands for. */
export async function batchFor(planner: Planner, test: AcceptanceTest): Promise<Batch> {
  const sides: Side[] = [];
  for (const name of SIDES) {
    const { instanceId, versionId, optionSet } = sideOf(test, name);
    if (optionSet)
      throw invalid(`${name}.option_set`, 'needs a batch that has option sets, in place of input_set_id', optionSet);
    await (instanceId
      ? planner.instance(instanceId, `${name}.instance_id`)
      : planner.version(versionId, `${name}.version_id`));
    sides.push({ instanceId, versionId: instanceId ? '' : versionId, optionSet });
  }
  const inputIds = await planner.inputIds(test.inputSetId, 'input_set_id');
  const runs = inputIds.flatMap((inputId) => sides.map((side) => ({ ...side, inputId })));
  return { inputSetId: test.inputSetId, instanceIds: [], runs, optionSets: {} };
}

/** Checks the test against its batch's runs, and fills in their versions. */
export function checkAcceptance(test: AcceptanceTest, runs: readonly Arm[]): AcceptanceTest {
  const [control, candidate] = SIDES.map((name): Side => {
    const side = sideOf(test, name);
    const ofInstance = runs.filter((run) => run.instanceId === side.instanceId && run.optionSet === side.optionSet);
    const found = ofInstance.find(({ versionId }) => versionId === (side.versionId || versionId));
    if (found) return { ...side, versionId: found.versionId };
    if (ofInstance.length === 0 || !side.instanceId)
      throw fieldError('not-found', name, 'has no runs in the batch', Object.values(side).filter(Boolean).join(' '));
    throw fieldError(
      'conflict',
      `${name}.version_id`,
      `must be the instance's exact version, ${ofInstance[0].versionId}`,
      side.versionId,
    );
  });
  if (isOn(control)(candidate)) throw invalid('candidate', 'must differ from the control');
  const inputs = new Set(runs.filter(isOn(control)).map(({ inputId }) => inputId));
  if (!runs.filter(isOn(candidate)).some(({ inputId }) => inputs.has(inputId)))
    throw invalid('candidate', 'shares no input with the control');
  return { ...test, control, candidate, metrics: checkMetrics(test.metrics, 'metrics') };
}

export function judge({ control, candidate, metrics }: AcceptanceTest, trials: readonly Trial[]): PairedComparison[] {
  const matches = matchTrials(trials, isOn(control!), isOn(candidate!));
  return metrics.map((metric) => comparePairs(matches, metric.field, metric));
}

function sideOf(test: AcceptanceTest, name: (typeof SIDES)[number]): Side {
  const side = test[name];
  if (!side?.instanceId && !side?.versionId) throw invalid(name, 'must have an instance_id or a version_id');
  return { ...side, instanceId: properName(side.instanceId) };
}

function isOn(side: Side): (run: Side) => boolean {
  return (run) =>
    run.instanceId === side.instanceId && run.versionId === side.versionId && run.optionSet === side.optionSet;
}
