import type { Plan, PlannedRoute } from '../../../engine/plan.js';
import { NONE, type Commitment } from '../../../engine/problem.js';
import type { TaskSequence } from '../../../gen/dray/routing/v1/model.js';
import type { Catalogue } from '../catalogue.js';

export interface Sequences {
  readonly plan: Plan;
  /** By vehicle. */
  readonly commitments: ReadonlyMap<number, Commitment>;
}

export function compileSequences(catalogue: Catalogue, sequences: readonly TaskSequence[]): Sequences {
  const commitments = new Map<number, Commitment>();
  const plan = sequences.map((sequence) => {
    const route = toRoute(catalogue, sequence);
    const commitment = toCommitment(catalogue, sequence, route);
    if (commitment) commitments.set(route.vehicle, commitment);
    return route;
  });
  return { plan: plan.filter(({ tasks }) => tasks.length > 0).sort((a, b) => a.vehicle - b.vehicle), commitments };
}

function toRoute(catalogue: Catalogue, { vehicleId, taskId, compartmentId }: TaskSequence): PlannedRoute {
  const vehicle = catalogue.vehicles.indexOf(vehicleId);
  const tasks = taskId.map((id) => catalogue.tasks.indexOf(id));
  if (compartmentId.length === 0) return { vehicle, tasks };

  // A job stays in one compartment, so naming it for either task is enough.
  const jobs = tasks.map((task) => catalogue.tasks.items[task].job);
  const ofJob = new Map<number, number>();
  compartmentId.forEach((id, position) => {
    if (id) ofJob.set(jobs[position], catalogue.compartments.indexOf(id));
  });
  return { vehicle, tasks, compartments: jobs.map((job) => ofJob.get(job) ?? NONE) };
}

function toCommitment(catalogue: Catalogue, sequence: TaskSequence, route: PlannedRoute): Commitment | undefined {
  const { lockedCount = 0, pinnedTaskIds } = sequence;
  const startedAt = catalogue.hasTime ? sequence.startedAt : undefined;
  if (lockedCount === 0 && pinnedTaskIds.length === 0 && startedAt === undefined) return undefined;
  const pinned = catalogue.tasks.indicesOf(pinnedTaskIds);
  return {
    locked: route.tasks.slice(0, lockedCount),
    lockedCompartments: route.compartments?.slice(0, lockedCount) ?? [],
    pinned: route.tasks.slice(lockedCount).filter((task) => pinned.has(task)),
    startedAt,
  };
}
