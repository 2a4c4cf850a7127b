// The experiments whose runs are all known at the start: batches, scenario tests and acceptance tests.
import type { Apps } from '../apps/apps.js';
import type { Catalog } from '../apps/catalog.js';
import type { Named } from '../apps/names.js';
import { stamped } from '../apps/run-rows.js';
import { fieldError, invalid } from '../base/errors.js';
import type { AcceptanceTest, Design } from '../gen/dray/experiments/v1/experiments.js';
import type { Caller } from '../runs/caller.js';
import { inChunks } from '../runs/store/chunks.js';
import { checkLastingRoom } from '../runs/store/retention.js';
import { batchFor, checkAcceptance } from './acceptance.js';
import { planBatch } from './batch.js';
import { Planner, type PlannedTrial } from './planner.js';
import { addExperiment, encodeDesign, findExperiments, type ExperimentRow } from './records.js';
import { planScenarios } from './scenario.js';
import { readTrials } from './trials.js';

export interface Plan extends Pick<Partial<Design>, 'batch' | 'scenario' | 'acceptance'> {
  readonly trials: readonly PlannedTrial[];
}

/** It has no batch if it is a verdict on one that exists. Call it outside any transaction. */
export async function makePlan(apps: Apps, caller: Caller, appId: string, design: Design): Promise<Plan> {
  const planner = new Planner(apps, caller, appId);
  const { trials } = planner;
  if (design.scenario) return { scenario: await planScenarios(planner, design.scenario), trials };
  const { acceptance } = design;
  if (acceptance?.inputSetId && design.batch) throw invalid('input_set_id', 'cannot be used with a batch as well');
  const batch = acceptance?.inputSetId ? await batchFor(planner, acceptance) : design.batch;
  if (batch === undefined) return { acceptance, trials };
  await planBatch(planner, batch);
  const runs = trials.map(({ row, placement }) => ({
    ...placement,
    instanceId: row.instanceId!,
    versionId: row.versionId!,
  }));
  return { batch, acceptance: acceptance && checkAcceptance(acceptance, runs), trials };
}

/** In one transaction, so that each run is planned exactly once, or none is. */
export async function storePlan(
  catalog: Catalog,
  named: Named,
  plan: Plan,
  maxStoredMib: number,
): Promise<ExperimentRow> {
  const { batch, scenario, acceptance, trials } = plan;
  const { db } = catalog;
  if (!batch && !scenario) return addVerdict(catalog, named, acceptance!);
  await refuseTakenId(catalog, named.id);
  await checkLastingRoom(db, 0, maxStoredMib);
  const kind = batch ? 'batch' : 'scenario';
  const made = await addExperiment(catalog, {
    ...named,
    kind,
    state: 'started',
    design: encodeDesign({ batch, scenario }),
  });
  for (const chunk of inChunks(trials.map((trial, position) => ({ ...trial, position })))) {
    const runs = chunk.map(({ row, position }) => ({ ...stamped(row, made.createdAt), turn: position }));
    const places = chunk.map(({ row, placement, position }) => ({
      ...placement,
      position,
      runId: row.id,
      experimentKey: made.key,
    }));
    await db.insertInto('runs').values(runs).execute();
    await db.insertInto('trials').values(places).execute();
  }
  return acceptance ? addVerdict(catalog, named, acceptance) : made;
}

export async function refuseTakenId(catalog: Catalog, id: string): Promise<void> {
  const [other] = await findExperiments(catalog, id);
  if (other) throw fieldError('conflict', 'id', `is taken by another experiment`, id);
}

async function addVerdict(catalog: Catalog, named: Named, test: AcceptanceTest): Promise<ExperimentRow> {
  const [batch] = await findExperiments(catalog, named.id);
  if (batch === undefined)
    throw fieldError('not-found', 'id', 'names no batch to judge; give an input_set_id to make one', named.id);
  if (batch.kind !== 'batch') await refuseTakenId(catalog, named.id);
  if (named.name !== named.id && named.name !== batch.name)
    throw invalid('name', `must be its batch's, ${JSON.stringify(batch.name)}`, named.name);
  const design = encodeDesign({ acceptance: checkAcceptance(test, await readTrials(catalog.db, batch.key)) });
  return addExperiment(catalog, {
    ...named,
    name: batch.name,
    kind: 'acceptance',
    state: 'started',
    design,
    trialsKey: batch.key,
  });
}
