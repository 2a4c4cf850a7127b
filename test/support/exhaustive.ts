import type { Job, TaskSequence } from '../../src/gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { sequence } from './builders.js';
import { evaluateRoute, sequencesOf } from './oracle/evaluate.js';
import { ModelReader, tasksOf } from './oracle/reader.js';
import { sum } from './oracle/walk.js';
import { SolveType } from './wire-values.js';

export interface Optimum {
  readonly cost: number;
  readonly routes: TaskSequence[];
}

/** Every way to put a job's tasks into a list, pickup first, leaving the first `from` entries alone. */
export function insertions(taskIds: readonly string[], job: Job, from = 0): string[][] {
  const place = (list: readonly string[], [id, ...rest]: string[], earliest: number): string[][] =>
    id === undefined
      ? [[...list]]
      : Array.from({ length: list.length + 1 - earliest }, (_, offset) => earliest + offset).flatMap((position) =>
          place(list.toSpliced(position, 0, id), rest, position + 1),
        );
  const ids = tasksOf(job).map(({ taskId }) => taskId);
  return place(taskIds, ids, from);
}

/** Whether these tasks begin with the locked ones, and hold the pinned ones in order. */
export function keepsCommitments(taskIds: readonly string[], given: TaskSequence): boolean {
  const pinned = taskIds.filter((id) => given.pinnedTaskIds.includes(id));
  return (
    given.taskId.slice(0, given.lockedCount ?? 0).every((id, position) => taskIds[position] === id) &&
    given.pinnedTaskIds.every((id, position) => pinned[position] === id)
  );
}

/** The cheapest feasible route for each set of jobs, by its bit mask. */
function bestRoutes(reader: ModelReader, given: TaskSequence): Optimum[] {
  const { jobs } = reader.model;
  return Array.from({ length: 2 ** jobs.length }, (_, mask) => {
    const orders = jobs
      .filter((_job, index) => mask & (1 << index))
      .reduce<string[][]>((lists, job) => lists.flatMap((list) => insertions(list, job)), [[]]);
    let best: Optimum = { cost: Infinity, routes: [] };
    for (const taskId of orders.filter((order) => keepsCommitments(order, given))) {
      const route = { ...given, taskId, compartmentId: [] };
      const { cost, violations } = evaluateRoute(reader, route);
      if (violations.length === 0 && cost < best.cost) best = { cost, routes: [route] };
    }
    return best;
  });
}

function routeTables(request: SolveRequest): Optimum[][] {
  const reader = new ModelReader(request.model!, request.now);
  const given = request.solveType === SolveType.reoptimise ? sequencesOf(request) : [];
  return request.model!.vehicles.map(({ id }) =>
    bestRoutes(reader, given.find(({ vehicleId }) => vehicleId === id) ?? sequence(id, [])),
  );
}

/**
 * The cheapest plan that breaks no rule and, for ReOptimise, keeps every commitment, and the jobs that are on any
 * feasible route at all. For a handful of tasks.
 */
export function searchExhaustively(request: SolveRequest): Optimum & { servable: Job[] } {
  const { jobs } = request.model!;
  const tables = routeTables(request);
  const share = ([table, ...others]: Optimum[][], open: number): Optimum => {
    if (!table) {
      return { cost: sum(jobs.map(({ penalty }, index) => (open & (1 << index) ? penalty : 0))), routes: [] };
    }
    let best: Optimum = { cost: Infinity, routes: [] };
    for (const [mask, own] of table.entries()) {
      if (mask & ~open || own.cost === Infinity) continue;
      const rest = share(others, open & ~mask);
      const cost = own.cost + rest.cost;
      if (cost < best.cost) best = { cost, routes: [...own.routes, ...rest.routes] };
    }
    return best;
  };
  const isServable = (index: number) =>
    tables.some((table) => table.some(({ cost }, mask) => mask & (1 << index) && cost < Infinity));
  return { ...share(tables, 2 ** jobs.length - 1), servable: jobs.filter((_, index) => isServable(index)) };
}
