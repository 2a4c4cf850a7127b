// Making and starting switchback and shadow tests.
import type { Catalog } from '../apps/catalog.js';
import { checkId, type Named } from '../apps/names.js';
import { fieldError, invalid } from '../base/errors.js';
import type { Comparison, Design } from '../gen/dray/experiments/v1/experiments.js';
import { toTime } from '../runs/rows.js';
import { liveTests } from './online.js';
import { refuseTakenId } from './planned.js';
import { addExperiment, designOf, encodeDesign, type ExperimentRow } from './records.js';
import { USUAL_MAXIMUM_RUNS, planOf, startOfUnit } from './switchback.js';

/** `mostRuns` bounds the runs of any test, however it is to end. */
export async function addDraft(
  catalog: Catalog,
  named: Named,
  { switchback, shadow }: Design,
  mostRuns: number,
): Promise<ExperimentRow> {
  await refuseTakenId(catalog, named.id);
  const comparison = await checkComparison(catalog, (switchback ?? shadow)!.comparison);
  const draft = {
    ...named,
    state: 'draft',
    baselineId: comparison.baselineInstanceId,
    candidateId: comparison.candidateInstanceId,
  } as const;
  const bounded = (path: string, wanted: number, usual: number, most: number): number => {
    if (wanted > most)
      throw fieldError('exhausted', path, `must be at most ${most} (maxExperimentRuns is ${mostRuns})`, wanted);
    return wanted || Math.min(usual, most);
  };
  if (switchback) {
    const maximumRuns = bounded('maximum_runs', switchback.maximumRuns, USUAL_MAXIMUM_RUNS, mostRuns);
    const design = encodeDesign({
      switchback: { ...switchback, comparison, plan: planOf(switchback, comparison), maximumRuns },
    });
    return addExperiment(catalog, { ...draft, kind: 'switchback', design, mostEnrolled: maximumRuns });
  }
  const { time, maximumRuns = 0 } = shadow!.terminationEvents ?? {};
  const [startsAt, endsAt] = [
    toTime('start_events.time', shadow!.startEvents?.time),
    toTime('termination_events.time', time),
  ];
  if (endsAt === undefined && maximumRuns === 0)
    throw invalid('termination_events', 'must have a time, maximum_runs or both');
  if (endsAt! <= startsAt!) throw invalid('termination_events.time', 'must be after start_events.time');
  const mostEnrolled = bounded('termination_events.maximum_runs', maximumRuns, Infinity, Math.ceil(mostRuns / 2));
  const design = encodeDesign({
    shadow: { ...shadow!, comparison, terminationEvents: { time, maximumRuns: mostEnrolled } },
  });
  return addExperiment(catalog, { ...draft, kind: 'shadow', design, startsAt, endsAt, mostEnrolled });
}

export async function startDraft(catalog: Catalog, row: ExperimentRow, now: number): Promise<ExperimentRow> {
  if (row.state !== 'draft') throw fieldError('conflict', 'id', 'names an experiment that is not a draft', row.id);
  const design = designOf(row);
  const { switchback, shadow } = design;
  await checkComparison(catalog, (switchback ?? shadow)!.comparison);
  let { startsAt, endsAt } = row;
  if (switchback) {
    const rival = (await liveTests(catalog, now)).find(
      ({ kind, baselineId }) => kind === 'switchback' && baselineId === row.baselineId,
    );
    if (rival)
      throw fieldError(
        'conflict',
        'comparison.baseline_instance_id',
        `is the baseline of the switchback test ${rival.id}`,
        row.baselineId!,
      );
    const plan = switchback.plan!;
    plan.start ??= new Date(now);
    [startsAt, endsAt] = [startOfUnit(plan, 0), startOfUnit(plan, plan.instanceIds.length)];
  }
  if (endsAt !== null && endsAt <= now)
    throw fieldError('conflict', 'id', `names a test that was to end at ${new Date(endsAt).toJSON()}`, row.id);
  const changes = { state: 'started', design: encodeDesign(design), startsAt, endsAt } as const;
  await catalog.db
    .updateTable('experiments')
    .set({ ...changes, updatedAt: catalog.now })
    .where('key', '=', row.key)
    .execute();
  return { ...row, ...changes };
}

async function checkComparison(catalog: Catalog, comparison: Comparison | undefined): Promise<Comparison> {
  const idOf = async (name: string, id = ''): Promise<string> => {
    const path = `comparison.${name}_instance_id`;
    return (await catalog.instance(checkId(path, id), path)).id;
  };
  const baselineInstanceId = await idOf('baseline', comparison?.baselineInstanceId);
  const candidateInstanceId = await idOf('candidate', comparison?.candidateInstanceId);
  if (baselineInstanceId === candidateInstanceId)
    throw invalid('comparison.candidate_instance_id', 'must differ from the baseline', candidateInstanceId);
  return { baselineInstanceId, candidateInstanceId };
}
