import { properName } from '../apps/catalog.js';
import { checkId } from '../apps/names.js';
import { invalid } from '../base/errors.js';
import type { Batch, PlannedRun } from '../gen/dray/experiments/v1/experiments.js';
import type { Planner } from './planner.js';

export async function planBatch(planner: Planner, batch: Batch): Promise<void> {
  const { inputSetId, optionSets } = batch;
  const instanceIds = batch.instanceIds.map(properName);
  for (const id of Object.keys(optionSets)) checkId('option_sets', id);
  for (const [at, id] of instanceIds.entries()) {
    if (instanceIds.indexOf(id) < at)
      throw invalid(`instance_ids[${at}]`, 'is listed twice; repeat entries of runs instead', id);
    await planner.instance(checkId(`instance_ids[${at}]`, id), `instance_ids[${at}]`);
  }
  const isGrid = batch.runs.length === 0;
  const inputIds = isGrid || inputSetId ? await planner.inputIds(inputSetId, 'input_set_id') : undefined;
  const runs = isGrid ? gridOf(planner, inputIds!, instanceIds, Object.keys(optionSets)) : batch.runs;
  planner.checkCount(runs.length, 'runs');

  const allowedInputs = inputIds && new Set(inputIds);
  for (const [at, { inputId, instanceId, versionId, optionSet }] of runs.entries()) {
    const path = `runs[${at}]`;
    if (!instanceId === !versionId) throw invalid(path, 'must have either an instance_id or a version_id');
    if (allowedInputs && !allowedInputs.has(inputId))
      throw invalid(`${path}.input_id`, `is not in the input set ${inputSetId}`, inputId);
    if (instanceId && instanceIds.length > 0 && !instanceIds.includes(properName(instanceId)))
      throw invalid(`${path}.instance_id`, 'is not among instance_ids', instanceId);
    if (optionSet && !Object.hasOwn(optionSets, optionSet))
      throw invalid(`${path}.option_set`, 'is not among option_sets', optionSet);
    await planner.add({
      target: await (instanceId
        ? planner.instance(instanceId, `${path}.instance_id`)
        : planner.version(versionId, `${path}.version_id`)),
      input: await planner.input(inputId, `${path}.input_id`),
      options: optionSet ? optionSets[optionSet].options : {},
      optionSet,
      place: optionSet ? `option_sets.${optionSet}: ` : `${instanceId || versionId}: `,
    });
  }
}

/** An input's runs follow one another, so that a slow spell of the machine falls on all sides alike. */
function gridOf(
  planner: Planner,
  inputIds: readonly string[],
  instanceIds: readonly string[],
  setIds: readonly string[],
): PlannedRun[] {
  if (instanceIds.length === 0) throw invalid('instance_ids', 'must not be empty, unless there are runs');
  const sets = setIds.length > 0 ? setIds : [''];
  planner.checkCount(inputIds.length * instanceIds.length * sets.length, 'input_set_id');
  return inputIds.flatMap((inputId) =>
    instanceIds.flatMap((instanceId) => sets.map((optionSet) => ({ inputId, instanceId, versionId: '', optionSet }))),
  );
}
