import type { Commitments } from '../commitments.js';
import { constrainsNeighbours } from '../evaluate/rules/adjacency.js';
import { NONE, type Problem } from '../problem.js';
import type { JobLoads } from './job-loads.js';
import { hasUnlistedTimeRule, type TaskTimes } from './task-times.js';
import { leastOf, mostOf } from './variants.js';

/** A location is a depot with this many pickups, or with fewer if they are a large share of all. */
const MANY_PICKUPS = 8;
const LARGE_SHARE = 0.25;

/**
 * A place that many pickups share. The search plans only the dropoffs of its jobs, and calls at the depot: each job
 * is loaded at the last such reload before its dropoff.
 */
export interface Depot {
  readonly jobs: readonly number[];
  /** The earliest release of any of its jobs. */
  readonly open: number;
  /** No pickup begins later. */
  readonly close: number;
  /** Its jobs take time to load and are released at different times, or by a deadline: their order matters. */
  readonly isStaggered: boolean;
  /** All its jobs are released together and take no time to load. */
  readonly isInstant: boolean;
}

export function findDepots(problem: Problem, times: TaskTimes, loads: JobLoads, commitments: Commitments): Depot[] {
  // These go by single tasks, which a reload would hide.
  const countsTasks = problem.vehicleTypes.some(({ leastTasks }) => leastTasks !== undefined);
  if (countsTasks || problem.longestRouteCost || problem.clustering || problem.surcharges?.length) return [];
  if (loads.floors.length > 0 || problem.jobs.some(({ order }) => order !== undefined)) return [];
  const sets = problem.vehicleTypes.map(({ compartments }) => compartments);
  if (sets.some((set) => set?.groupLimits.some(({ afterEveryTask }) => afterEveryTask))) return [];

  const named = new Set<number>();
  for (const filter of new Set(problem.tasks.flatMap((task) => [task.predecessors, task.successors]))) {
    for (const task of filter?.members ?? []) named.add(task);
  }
  const byLocation = new Map<number, number[]>();
  let pairs = 0;
  problem.jobs.forEach(({ tasks }, job) => {
    if (tasks.length === 1 || commitments.typeOf[job] !== NONE) return;
    pairs++;
    const pickup = problem.tasks[tasks[0]];
    if (constrainsNeighbours(pickup) || named.has(tasks[0]) || loads.hasRemainder[job] === 1) return;
    if (hasUnlistedTimeRule(pickup) || pickup.cargo !== undefined) return;
    if (!byLocation.has(pickup.location)) byLocation.set(pickup.location, []);
    byLocation.get(pickup.location)?.push(job);
  });
  const copies = 1 + (problem.calendar?.days ?? 0);
  const isMany = (jobs: readonly number[]): boolean =>
    problem.hasShuttles || jobs.length / copies >= Math.min(MANY_PICKUPS, Math.max(3, (LARGE_SHARE * pairs) / copies));
  return [...byLocation.values()]
    .filter(isMany)
    .map((jobs) => depotOf(problem, times, jobs))
    .filter(({ jobs }) => isMany(jobs));
}

/** A job whose pickup closes before the others' may have to be loaded on an earlier call, so it stays a pair. */
function depotOf(problem: Problem, times: TaskTimes, candidates: readonly number[]): Depot {
  const pickupOf = (job: number): number => problem.jobs[job].tasks[0];
  const lastUse = (job: number): number =>
    Math.min(times.close[problem.jobs[job].tasks[1]], times.horizon?.end ?? Infinity);
  const closeOf = (job: number): number => times.close[pickupOf(job)];
  const jobsUnder = (close: number): number[] =>
    candidates.filter((job) => closeOf(job) === close || lastUse(job) <= Math.min(close, closeOf(job)));

  const usualClose = commonest(candidates.filter((job) => closeOf(job) < lastUse(job)).map(closeOf));
  const close = jobsUnder(usualClose).length > jobsUnder(Infinity).length ? usualClose : Infinity;
  const jobs = jobsUnder(close);
  const releaseOf = (job: number): number => Math.max(times.open[pickupOf(job)], times.horizon?.start ?? 0);
  const open = leastOf(jobs, releaseOf);
  const takesTime = jobs.some((job) => times.service[pickupOf(job)] > 0);
  const hasLateReleases = mostOf(jobs, releaseOf) > open;
  const isStaggered = takesTime && (close < Infinity || hasLateReleases);
  return { jobs, open, close, isStaggered, isInstant: !takesTime && !hasLateReleases };
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  let best = Infinity;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if ((counts.get(value) ?? 0) > (counts.get(best) ?? 0)) best = value;
  }
  return best;
}
