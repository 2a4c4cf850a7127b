import { allows, type CompartmentSet, type Filter, type Problem, type VehicleType } from '../problem.js';
import { leastOf } from './variants.js';

/** Each bound slows every step a little, so a model with many kinds of job or set gets none of that kind. */
const MOST_KINDS = 4;

/** A limit on a weighted sum of what is on board, which every assignment to compartments keeps. */
export interface LoadBound {
  readonly dimension: number;
  /** What a unit of the job's load counts for. */
  weightOf(job: number): number;
  limitOn(type: VehicleType): number;
}

/** The bounds that compartments set on one capacity dimension. The search tracks them like further capacities. */
export function compartmentBounds(problem: Problem, dimension: number): LoadBound[] {
  const sets = [...new Set(problem.vehicleTypes.flatMap(({ compartments }) => compartments ?? []))];
  if (sets.length === 0) return [];
  const keys = problem.jobs.map(({ compartments }) => keyOf(compartments));
  const filters = new Map(keys.map((key, job) => [key, problem.jobs[job].compartments]));
  const roomFor = (filter: Filter | undefined, set: CompartmentSet | undefined): number =>
    set?.compartments.reduce((sum, it) => sum + (allows(filter, it.index) ? it.capacities[dimension] : 0), 0) ??
    Infinity;

  const byFilter = (filters.size > MOST_KINDS ? [] : [...filters]).map(([key, filter]) => ({
    dimension,
    weightOf: (job: number) => (keys[job] === key ? 1 : 0),
    limitOn: ({ compartments }: VehicleType) => roomFor(filter, compartments),
  }));
  const byGroup = sets.length > MOST_KINDS ? [] : sets.flatMap((set) => groupBounds(problem, set, dimension));
  return [...byFilter, ...byGroup].filter((bound) =>
    problem.vehicleTypes.some((type) => bound.limitOn(type) < Infinity),
  );
}

function groupBounds(problem: Problem, set: CompartmentSet, dimension: number): LoadBound[] {
  // Otherwise a load could peak between two tasks at one place, where a group limit is not checked.
  const loading = new Set(problem.tasks.filter((it) => it.demands[dimension].quantity > 0).map((it) => it.location));
  const collects = problem.jobs.some(
    ({ tasks }) => tasks.length === 1 && problem.tasks[tasks[0]].demands[dimension].quantity > 0,
  );
  for (const { start } of problem.vehicleTypes) loading.add(start.location);
  const peaksOnTheRoad =
    !collects &&
    problem.tasks.every(({ demands, location }) => demands[dimension].quantity >= 0 || !loading.has(location));
  return set.groupLimits
    .filter((it) => it.dimension === dimension && peaksOnTheRoad && it.coefficients.every((coef) => coef >= 0))
    .map(({ coefficients, limit }) => ({
      dimension,
      weightOf: (job) => {
        const slots = [...coefficients.keys()].filter((slot) =>
          allows(problem.jobs[job].compartments, set.compartments[slot].index),
        );
        return slots.length === 0 ? 0 : leastOf(slots, (slot) => coefficients[slot]);
      },
      limitOn: ({ compartments }) => (compartments === set ? limit : Infinity),
    }));
}

function keyOf(filter: Filter | undefined): string {
  return filter === undefined ? '' : `${filter.inclusive} ${[...filter.members].sort((a, b) => a - b).join()}`;
}
