import type { Layout } from '../layout/layout.js';
import type { Profile } from '../layout/profile.js';
import { NONE } from '../problem.js';
import type { Annealer } from '../search/annealer.js';
import type { Tour } from '../solution/tour.js';
import { Savings } from './savings.js';

/** With more types than this, running the savings method for each takes longer than it is worth. */
const MOST_TYPES = 32;

/** Whether the savings method knows all that limits a route's size. */
export function suitsSavings({ problem, loads }: Layout): boolean {
  if (problem.calendar) return false;
  return loads.floors.length === 0 && !problem.clustering && !problem.longestRouteCost && !problem.surcharges?.length;
}

/** Gives the idle vehicles routes by the savings method: the largest vehicles first, each type the jobs nearest to it. */
export function planFirstRoutes(annealer: Annealer, isOver: () => boolean): void {
  const { solution, layout, pool, ruin } = annealer;
  const { idle } = solution.fleet;
  const profiles = layout.profiles
    .filter(({ index }) => idle[index].length > 0)
    .sort((a, b) => b.capacity[0] - a.capacity[0] || 0);
  if (profiles.length > MOST_TYPES) return;
  let jobs = solution.absent.toArray().filter((job) => layout.secondNode[job] === NONE);

  for (const [rank, profile] of profiles.entries()) {
    const rivals = profiles.slice(rank + 1);
    const own = jobs.filter(
      (job) => layout.mayCarry(profile, job) && rivals.every((rival) => !isNearer(layout, job, rival, profile)),
    );
    for (const depot of new Set(own.map((job) => layout.depotOf[layout.firstNode[job]]))) {
      if (isOver() || idle[profile.index].length === 0) break;
      const nodes = own.map((job) => layout.firstNode[job]).filter((node) => layout.depotOf[node] === depot);
      for (const route of new Savings(layout, profile).routes(nodes, idle[profile.index].length)) {
        const tour = idle[profile.index].at(-1);
        if (tour === undefined || route.length < 2 || isOver()) break;
        assign(annealer, tour, route);
        pool.clear();
        ruin.mend(tour, Infinity);
        solution.commit(
          Int32Array.from(route, (node) => layout.jobOf[node]),
          route.length,
        );
      }
    }
    jobs = jobs.filter((job) => solution.absent.has(job));
  }
}

function isNearer(layout: Layout, job: number, rival: Profile, profile: Profile): boolean {
  const { proximity, placeOf, depotPickup, firstNode } = layout;
  const place = placeOf[depotPickup[job] === NONE ? firstNode[job] : depotPickup[job]];
  return (
    proximity.between(rival.start.place, place) < proximity.between(profile.start.place, place) &&
    layout.mayCarry(rival, job)
  );
}

function assign({ solution, layout }: Annealer, tour: Tour, route: readonly number[]): void {
  const job = layout.jobOf[route[0]];
  for (const node of layout.depotPickup[job] === NONE ? route : [solution.spareReload(job), ...route])
    solution.attach(tour, node, solution.chains.previous[tour.end]);
}
