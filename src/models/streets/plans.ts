import { exceeds } from '../../engine/evaluate/tolerance.js';
import { evaluatePlan } from '../../engine/index.js';
import type { Plan, PlannedRoute, RouteSchedule } from '../../engine/plan.js';
import { NONE } from '../../engine/problem.js';
import type { Compiled } from './compile.js';
import type { Call, Itinerary, Round } from './round.js';
import type { Listing } from './sequences.js';

/** An engine's route, read from its end. */
export function itineraryOf(
  { passes }: Round,
  { problem, passOf, gazetteer }: Compiled,
  route: RouteSchedule,
): Itinerary {
  const calls: Call[] = [];
  for (let at = route.tasks.length - 1; at >= 0; at--) {
    const { job, isPickup } = problem.tasks[route.tasks[at]];
    const { site, services } = passes[passOf[job]];
    if (!isPickup) {
      const { direction, collections } = services[gazetteer.services[passOf[job]].indexOf(route.locations[at + 1])];
      for (const collection of collections) calls.push({ collection, direction });
    } else if (!problem.tasks[route.tasks[at + 1]].isPickup) calls.push({ site });
  }
  return { vehicle: route.vehicle, calls };
}

/**
 * A feasible plan like the listings. Each job goes where its first collection stands; a trip also ends where its load or
 * its site requires; and a route loses the jobs for which it has no time.
 */
export function planLike(round: Round, compiled: Compiled, listings: readonly Listing[]): Plan {
  const jobOf = new Int32Array(round.passes.length).fill(NONE);
  compiled.passOf.forEach((pass, job) => (jobOf[pass] = job));
  const routes = listings.map(({ vehicle, entries }) => {
    const { capacity } = round.model.vehicles[vehicle];
    const trips: number[][] = [];
    let [site, load] = [NONE, 0];
    for (const entry of entries) {
      if ('site' in entry) {
        site = NONE;
        continue;
      }
      const index = round.passOf[entry.collection];
      const pass = round.passes[index];
      if (jobOf[index] === NONE || exceeds(pass.quantity, capacity)) continue;
      if (pass.site !== site || exceeds(load + pass.quantity, capacity))
        [site, load, trips[trips.length]] = [pass.site, 0, []];
      trips[trips.length - 1].push(jobOf[index]);
      load += pass.quantity;
      jobOf[index] = NONE;
    }
    return inTime(compiled, vehicle, trips);
  });
  return routes.filter(({ tasks }) => tasks.length > 0);
}

/** As many of the first jobs as the shift has time for. */
function inTime({ problem }: Compiled, vehicle: number, trips: readonly (readonly number[])[]): PlannedRoute {
  const isFeasible = (jobs: number): boolean =>
    evaluatePlan(problem, [routeOf(vehicle, trips, jobs)]).routes.every(({ breaches }) => breaches.length === 0);
  const all = trips.reduce((sum, { length }) => sum + length, 0);
  let most = isFeasible(all) ? all : 0;
  for (let tooMany = all; tooMany - most > 1;) {
    const middle = (most + tooMany) >> 1;
    if (isFeasible(middle)) most = middle;
    else tooMany = middle;
  }
  return routeOf(vehicle, trips, most);
}

function routeOf(vehicle: number, trips: readonly (readonly number[])[], jobs: number): PlannedRoute {
  const forward = trips.flatMap((trip) => {
    const kept = trip.slice(0, jobs);
    jobs -= kept.length;
    return [...kept.map((job) => 2 * job + 1), ...kept.map((job) => 2 * job)];
  });
  return { vehicle, tasks: forward.reverse() };
}
