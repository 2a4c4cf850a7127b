import { createHash, randomUUID } from 'node:crypto';
import { invalid } from '../base/errors.js';
import type {
  Comparison,
  Results,
  SwitchbackPlan,
  SwitchbackTest,
  Unit,
} from '../gen/dray/experiments/v1/experiments.js';
import { properName } from '../apps/catalog.js';
import { toTime } from '../runs/rows.js';
import { summarise } from './statistics/summary.js';
import { groupBy, meansOf, valuesOf, type Trial } from './trials.js';

const MINUTE_MS = 60_000;
const MOST_UNITS = 10_000;
const UNIT_MINUTES = { least: 0.001, most: 525_600 };
export const USUAL_MAXIMUM_RUNS = 1000;

/** The plan that was given, or a newly drawn one. */
export function planOf({ generateRandomPlan: random, plan }: SwitchbackTest, comparison: Comparison): SwitchbackPlan {
  if (!random === !plan) throw invalid('generate_random_plan', 'is required, unless there is a plan in its place');
  const path = random ? 'generate_random_plan' : 'plan';
  const { start, unitDurationMinutes } = (random ?? plan)!;
  const units = random?.units ?? plan!.instanceIds.length;
  toTime(`${path}.start`, start);
  if (!(unitDurationMinutes >= UNIT_MINUTES.least && unitDurationMinutes <= UNIT_MINUTES.most))
    throw invalid(
      `${path}.unit_duration_minutes`,
      `must be from ${UNIT_MINUTES.least} to ${UNIT_MINUTES.most}`,
      unitDurationMinutes,
    );
  if (units < 1 || units > MOST_UNITS) throw invalid(path, `must have 1 to ${MOST_UNITS} units`, units);

  const owners = [comparison.baselineInstanceId, comparison.candidateInstanceId];
  const seed = random?.seed ?? randomUUID();
  const toss = (_: unknown, unit: number): string =>
    owners[createHash('sha256').update(`${seed} ${unit}`).digest()[0] % 2];
  const instanceIds = plan?.instanceIds.map(properName) ?? Array.from({ length: units }, toss);
  const stranger = instanceIds.findIndex((id) => !owners.includes(id));
  if (stranger >= 0)
    throw invalid(`plan.instance_ids[${stranger}]`, `must be ${owners.join(' or ')}`, instanceIds[stranger]);
  return { start, unitDurationMinutes, instanceIds };
}

/** Of a plan that has its start. Unit n is where it ends. */
export function startOfUnit(plan: SwitchbackPlan, index: number): number {
  return plan.start!.getTime() + index * unitMs(plan);
}

/** Undefined outside the plan. */
export function unitAt(plan: SwitchbackPlan, time: number): number | undefined {
  const index = Math.floor((time - plan.start!.getTime()) / unitMs(plan));
  return index >= 0 && index < plan.instanceIds.length ? index : undefined;
}

export function unitResults(
  { plan, comparison }: SwitchbackTest,
  trials: readonly Trial[],
): Pick<Results, 'units' | 'unitDifferences'> {
  const byUnit = new Map(groupBy(trials, ({ unitIndex }) => [unitIndex]).map((group) => [group[0].unitIndex, group]));
  const units = (plan!.start ? plan!.instanceIds : []).map((instanceId, index): Unit => {
    const group = byUnit.get(index) ?? [];
    return {
      index,
      instanceId,
      startTime: new Date(startOfUnit(plan!, index)),
      runs: group.length,
      means: meansOf(group),
    };
  });
  const unitDifferences = valuesOf(trials).map(([field]) => {
    const [baseline, candidate] = [comparison!.baselineInstanceId, comparison!.candidateInstanceId].map((id) => {
      const means = units.flatMap((unit) => (unit.instanceId === id ? (unit.means[field] ?? []) : []));
      return means.length > 0 ? summarise(means) : undefined;
    });
    return { field, baseline, candidate, difference: baseline && candidate && candidate.mean - baseline.mean };
  });
  return { units, unitDifferences };
}

function unitMs({ unitDurationMinutes }: SwitchbackPlan): number {
  return Math.round(unitDurationMinutes * MINUTE_MS);
}
