import type { Model, TaskSequence } from '../../src/gen/dray/routing/v1/model.js';
import { sequence } from './builders.js';
import { ModelReader, tasksOf } from './oracle/reader.js';
import type { Random } from './random.js';

/** Jobs dealt to vehicles in no useful order. With `mayTear`, some are split, reversed or half listed. */
export function randomSequences(random: Random, model: Model, mayTear: boolean): TaskSequence[] {
  const sequences = model.vehicles.map(({ id }) => sequence(id, []));
  for (const job of random.some(model.jobs, random.pick([0.3, 0.6, 1]))) {
    const isTorn = mayTear && random.chance(0.08);
    const own = random.pick(sequences);
    let earliest = 0;
    for (const task of random.some(tasksOf(job), isTorn ? 0.8 : 1)) {
      const { taskId } = isTorn ? random.pick(sequences) : own;
      const position = random.integer(isTorn ? 0 : earliest, taskId.length);
      taskId.splice(position, 0, task.taskId);
      earliest = position + 1;
    }
  }
  return sequences;
}

/** Names a compartment, allowed or not, for each job on about half of the vehicles that have any. */
export function withRandomCompartments(random: Random, model: Model, sequences: TaskSequence[]): TaskSequence[] {
  const reader = new ModelReader(model);
  return sequences.map((route) => {
    const set = reader.compartmentSet(model.vehicles.find(({ id }) => id === route.vehicleId)!);
    if (!set || random.chance(0.5)) return route;
    const chosen = new Map(model.jobs.map((job) => [job, random.pick(set.compartmentIds)]));
    return { ...route, compartmentId: route.taskId.map((id) => chosen.get(reader.visits.get(id)!.job!)!) };
  });
}

/** Locks the start of some routes, pins a few tasks, and says when some vehicles left. */
export function withRandomCommitments(random: Random, sequences: TaskSequence[]): TaskSequence[] {
  return sequences.map((route) => ({
    ...route,
    lockedCount: random.chance(0.5) ? random.integer(0, Math.min(route.taskId.length, 4)) : undefined,
    pinnedTaskIds: random.some(route.taskId, random.pick([0, 0, 0.3])),
    startedAt: random.chance(0.25) ? random.integer(0, 60) : undefined,
  }));
}
