import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';
import { answer, fleet, point, sequencesOf, tour, updates, within } from '../support/small.js';

function randomModel(name: string, random: Random, count: number): any {
  const hasFleet = name.startsWith('cvrp');
  const sites = Array.from({ length: count + 1 }, (_, i) => {
    const start = random.integer(0, i === 0 ? 10 : 60);
    const window = within(start, start + (i === 0 ? random.integer(40, 150) : random.integer(0, 30)));
    return point(`p${i}`, random.integer(-15, 15), random.integer(-15, 15), {
      ...(hasFleet && i > 0 && { quantity: random.integer(0, 11) }),
      ...(name.endsWith('tw') && random.chance(0.7) && window),
    });
  });
  return hasFleet ? fleet(sites.slice(1), { depot: sites[0], NumberOfVehicles: random.integer(1, 4) }) : tour(sites);
}

const sitesOf = ({ depot, points }: any): any[] => (depot ? [depot, ...points] : points);

/** A route's travel and times, straight from the rules. Its travel is Infinity if it breaks one. */
function drive(model: any, visits: any[]) {
  const [home] = sitesOf(model);
  const stops = [home, ...visits, home];
  const times = [home.windowStart ?? 0];
  let travel = 0;
  for (let i = 1; i < stops.length; i++) {
    const leg = Math.hypot(stops[i].x - stops[i - 1].x, stops[i].y - stops[i - 1].y);
    times.push(Math.max(times[i - 1] + leg, stops[i].windowStart ?? 0));
    travel += times[i] > (stops[i].windowEnd ?? Infinity) + 1e-9 ? Infinity : leg;
  }
  const load = visits.reduce((sum, { quantity = 0 }) => sum + quantity, 0);
  return { travel: load > (model.VehicleCapacity ?? Infinity) ? Infinity : travel, times };
}

/** Points left out, vehicles and travel: the best there is, by trying each point at every place and at none. */
function bruteForce(model: any, rest = sitesOf(model).slice(1), routes: any[][] = [], omitted = 0): number[] {
  const travel = routes.reduce((sum, visits) => sum + drive(model, visits).travel, 0);
  // With straight legs, a further point never mends a route.
  if (travel === Infinity) return [Infinity, 0, 0];
  if (rest.length === 0) return [omitted, routes.length, travel];
  const [next, ...later] = rest;
  const plans = routes.flatMap((visits, r) =>
    Array.from({ length: visits.length + 1 }, (_, at) => routes.with(r, visits.toSpliced(at, 0, next))),
  );
  if (routes.length < (model.NumberOfVehicles ?? 1)) plans.push([...routes, [next]]);
  return [
    bruteForce(model, later, routes, omitted + 1),
    ...plans.map((it) => bruteForce(model, later, it, omitted)),
  ].reduce((a, b) => ((b[0] - a[0] || b[1] - a[1] || b[2] - a[2]) < 0 ? b : a));
}

/** Checks a response against the rules, and ranks it as `bruteForce` does. */
function audit(model: any, response: any): number[] {
  const [home, ...points] = sitesOf(model);
  let travel = 0;
  const routes = sequencesOf(response).map((sequence, r) => {
    expect([sequence[0], sequence.at(-1)]).toEqual([home.id, home.id]);
    const visits = sequence.slice(1, -1).map((id) => points.find((it) => it.id === id));
    const driven = drive(model, visits);
    travel += driven.travel;
    const { arrivalTimes = driven.times } = response.routes?.[r] ?? response;
    expect(arrivalTimes).toEqual(driven.times.map((time) => expect.closeTo(time, 3)));
    return visits;
  });
  const served = routes.flat();
  const omitted = points.filter((it) => !served.includes(it));
  expect(served.length + omitted.length).toBe(points.length);
  expect(routes.length).toBeLessThanOrEqual(model.NumberOfVehicles ?? 1);
  expect(travel).toBeLessThan(Infinity);
  expect(response.objective ?? travel).toBeCloseTo(travel, 3);
  expect(response.warnings[0]?.match(/"\w+"/g) ?? []).toEqual(omitted.map(({ id }) => `"${id}"`));
  return [omitted.length, routes.filter((visits) => visits.length > 0).length, travel];
}

describe.each(['tsp', 'tsptw', 'cvrp', 'cvrptw'])('a random %s', (name) => {
  test.each(seeds(25))('of a few points gets the best plan (seed %d)', async (seed) => {
    const random = new Random(seed);
    const model = randomModel(name, random, random.integer(0, 6));
    const [omitted, vehicles, travel] = bruteForce(model);
    expect(audit(model, await answer(name, { model }))).toEqual([omitted, vehicles, expect.closeTo(travel, 6)]);
  });

  test.each(seeds(5))('streams sound plans, and Evaluate reproduces the last (seed %d)', async (seed) => {
    const model = randomModel(name, new Random(seed), 20);
    const run = await updates(name, { model, options: { seed, maxIterations: 500, minIntervalSeconds: 0 } });
    const ranks = run.map(({ response }) => audit(model, response));
    expect(ranks).toEqual(ranks.toSorted((a, b) => b[0] - a[0] || b[1] - a[1] || b[2] - a[2]));

    const { progress, warnings, ...plan } = run.at(-1).response;
    const again = await answer(name, { model, solveType: 'Evaluate', visitSequence: sequencesOf(plan).flat() });
    expect(again).toMatchObject({ ...plan, progress: { objective: progress.objective } });
    expect(again.warnings).toHaveLength(Math.min(1, warnings.length));
  });
});
