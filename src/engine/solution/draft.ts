import type { Plan, PlannedRoute } from '../plan.js';
import { NONE } from '../problem.js';
import { Manifests } from './manifests.js';
import type { Solution } from './solution.js';
import type { Tour } from './tour.js';

/** A solution, or one thread's share of it, set aside. It is plain data. */
export interface Draft {
  /** By node: the next on its tour. It means nothing for the nodes that these tours do not reach. */
  readonly next: Int32Array;
  readonly tours: readonly number[];
  /** The movable jobs that it decides on, whether on a tour or left out. */
  readonly jobs: Int32Array;
  routeCost: number;
  penalty: number;
}

export function isCheaper(a: Pick<Draft, 'routeCost' | 'penalty'>, b: Pick<Draft, 'routeCost' | 'penalty'>): boolean {
  return a.routeCost - b.routeCost + (a.penalty - b.penalty) < -1e-10 * b.routeCost;
}

/** Makes the solution the draft's. Its tours are settled, and some may be infeasible; nothing is committed. */
export function load(solution: Solution, draft: Draft): void {
  const { fleet, chains, absent } = solution;
  for (const tour of fleet.used) {
    while (tour.size > 0) solution.detach(tour, chains.next[tour.start]);
    solution.touch(tour);
  }
  for (const tour of solution.touched.slice(0, solution.touchedCount)) {
    if (tour.isIdle) solution.settle(tour);
  }
  const tours = draft.tours.map((index) => fleet.tours[index]);
  fleet.enlist(tours);
  for (const tour of tours) {
    solution.touch(tour);
    if (tour.profile.isUnderWay) {
      chains.join(tour, tour.start, tour.end);
      chains.measure(tour);
    }
    for (let node = draft.next[tour.start]; node !== tour.end; node = draft.next[node]) {
      solution.attach(tour, node, chains.previous[tour.end]);
    }
    solution.settle(tour);
  }
  absent.clear();
  // Makes the next commit add the costs up afresh.
  solution.routeCost = NaN;
  solution.penalty = 0;
}

/** A draft of the whole problem, with its costs not yet known. */
export function draftOf({ layout, fleet, chains }: Solution, plan: Plan): Draft {
  const next = new Int32Array(chains.next.length);
  for (const { start, end } of fleet.tours) next[start] = end;
  for (const { vehicle, tasks } of plan) {
    const tour = fleet.tours[vehicle];
    let last = tour.start;
    for (const task of tasks) {
      const isReload = (node: number): boolean => layout.jobOf[node] === NONE && layout.depotOf[node] !== NONE;
      const continuesReload =
        isReload(task) && last !== tour.start && isReload(last) && layout.depotOf[last] === layout.depotOf[task];
      if (layout.commitments.isLocked[task] === 0 && !continuesReload) last = next[last] = task;
    }
    next[last] = tour.end;
  }
  const jobs = Int32Array.from({ length: layout.days.jobs }, (_, job) => job).filter(
    (job) => layout.isMovable[job] === 1,
  );
  return { next, tours: [...fleet.tours.keys()], jobs, routeCost: Infinity, penalty: 0 };
}

export function planOf({ layout, fleet }: Solution, draft: Draft): Plan {
  const manifests = new Manifests(layout, draft.next.length);
  const routeOf = (tour: Tour): PlannedRoute => {
    const tasks = [...(tour.profile.type.commitment?.locked ?? [])];
    if (layout.depots.length > 0) manifests.build(tour, draft.next);
    manifests.expand(tour, draft.next, { add: (task) => tasks.push(task) });
    return { vehicle: tour.index, tasks };
  };
  const isUsed = (tour: Tour): boolean => draft.next[tour.start] !== tour.end || tour.profile.isUnderWay;
  return draft.tours
    .map((index) => fleet.tours[index])
    .filter(isUsed)
    .map(routeOf);
}
