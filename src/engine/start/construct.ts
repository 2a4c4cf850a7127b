import { NONE } from '../problem.js';
import type { Annealer } from '../search/annealer.js';
import { costScale } from '../search/scale.js';
import { isCheaper, type Draft } from '../solution/draft.js';
import { planFirstRoutes, suitsSavings } from './first-routes.js';
import { planFirstTrips } from './first-trips.js';

/**
 * Places the jobs that are left out. It takes on whatever it can, since jobs may pay only together, and then lets go
 * of what does not pay. A random construction inserts them one by one, in any order.
 */
export function construct(annealer: Annealer, isOver: () => boolean, isRandom = false): void {
  const { solution, placer, pool, layout, random } = annealer;
  const { placeOf, firstNode } = layout;
  // The savings method gives each vehicle one trip. Where they are paid for and can reload, they are better filled in turn.
  const fillsInTurn = layout.depots.length > 0 && layout.profiles.some(({ openingCost }) => openingCost > 0);
  const rankOf = (job: number): number => (fillsInTurn ? placeOf[firstNode[job]] : -pool.remoteness[job]);
  const jobs = solution.absent.toArray().sort((a, b) => rankOf(a) - rankOf(b));
  for (let i = jobs.length - 1; isRandom && i > 0; i--) {
    const other = random.below(i + 1);
    [jobs[i], jobs[other]] = [jobs[other], jobs[i]];
  }
  const atStake = solution.penalty;
  // Jobs that are only a few among many already planned belong on the routes that there are.
  if (!isRandom && !fillsInTurn && suitsSavings(layout) && 2 * jobs.length > annealer.best.jobs.length)
    (layout.hasShuttles ? planFirstTrips : planFirstRoutes)(annealer, isOver);
  if (solution.fleet.used.length > 0) annealer.setScale(costScale(solution));
  for (const job of jobs) {
    if (isOver()) break;
    if (!solution.isRouted(job)) placer.insert(job, atStake, false);
    solution.commit(pool.jobs, 0);
  }
  solution.commit(Int32Array.from(jobs), jobs.length);

  if (layout.days.exist) withdrawDearJobs(annealer, jobs, isOver);
  else dropDearJobs(annealer, jobs, isOver);
  pool.clear();
  annealer.commit();
}

function dropDearJobs(annealer: Annealer, jobs: readonly number[], isOver: () => boolean): void {
  const { solution, pool, layout } = annealer;
  const { firstNode, penalty } = layout;
  const dropIfDear = (dropped: readonly number[]): void => {
    const tour = solution.tourOf(firstNode[dropped[0]]);
    const lost = dropped.reduce((sum, job) => sum + penalty[job], 0);
    if (tour === undefined || lost >= tour.cost || isOver()) return;
    pool.clear();
    for (const job of dropped) annealer.ruin.remove(tour, job);
    if (annealer.ruin.mend(tour, 0) && solution.routeCostChange() + lost < 0) solution.commit(pool.jobs, pool.size);
    else solution.rollBack();
  };
  for (const job of jobs) dropIfDear([job]);
  for (const tour of solution.fleet.used.slice()) {
    const carried = new Set<number>();
    for (let node = solution.chains.next[tour.start]; node !== tour.end; node = solution.chains.next[node]) {
      if (layout.jobOf[node] !== NONE) carried.add(layout.jobOf[node]);
    }
    if (carried.size > 0) dropIfDear([...carried]);
  }
}

function withdrawDearJobs(
  { solution, pool, layout, ruin }: Annealer,
  jobs: readonly number[],
  isOver: () => boolean,
): void {
  for (const job of jobs) {
    if (layout.penalty[job] >= solution.routeCost || isOver()) continue;
    pool.clear();
    ruin.withdraw(job);
    if (ruin.release(1) && pool.size === 1 && solution.routeCostChange() + layout.penalty[job] < 0)
      solution.commit(pool.jobs, 1);
    else solution.rollBack();
  }
}

/** Makes further first plans from the same start, and goes on from the cheapest of all. */
export function constructMore(annealer: Annealer, start: Draft, count: number, isOver: () => boolean): void {
  let best = annealer.current();
  for (let made = 0; made < count && !isOver(); made++) {
    annealer.adopt(start);
    construct(annealer, isOver, true);
    if (isCheaper(annealer.solution, best)) best = annealer.current();
  }
  annealer.adopt(best);
}

/** Gives each job that is left out a last look at every place, so that none stays out that would pay to bring in. */
export function fillIn(annealer: Annealer, isOver: () => boolean): void {
  const { solution, placer, pool, layout } = annealer;
  if (solution.absent.size > 0 && solution.inspector.usesForecasts) {
    solution.inspector.usesForecasts = false;
    annealer.adopt(annealer.current());
  }
  for (let before = Infinity; solution.absent.size < before;) {
    before = solution.absent.size;
    for (const job of solution.absent.toArray().sort((a, b) => layout.penalty[b] - layout.penalty[a])) {
      if (isOver()) return;
      pool.clear();
      if (placer.insertAnywhere(job, layout.penalty[job])) pool.add(job);
      annealer.commit();
    }
  }
}
