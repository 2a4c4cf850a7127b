import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { price, read } from './support.js';

const DATA = process.env.DRAY_BENCH_DATA ?? '../shared/data';
const SETS = ['cvrp', 'vrptw', 'hfvrp', 'mdvrptw', 'sdvrptw', 'mtvrptw', 'pcvrptw', 'tsp', 'pdptw'];
/** Larger instances add time to the suite but nothing to the formats. */
const LARGEST = 3000;

function instancesOf(wanted: string) {
  return readFileSync(join(DATA, 'best-known.csv'), 'utf8')
    .split(/\r?\n/)
    .map((line) => line.split(','))
    .filter(([set, , , size]) => set === wanted && Number(size) <= LARGEST)
    .map(([, , file, , best, vehicles]) => ({
      path: join(DATA, file),
      best: Number(best),
      vehicles: Number(vehicles),
    }));
}

function publishedRoutes(path: string) {
  const solution = readFileSync(path.replace(/\.\w+$/, '.sol'), 'utf8');
  return [...solution.matchAll(/^Route[^:]*:(.*)$/gm)].map(([, stops]) => (stops.match(/\d+/g) ?? []).map(Number));
}

/** A 0 is a return to the depot. Each trip begins by loading its orders. */
function withLoading(route: number[]) {
  const trips = route.reduce<number[][]>(
    (all, stop) => (stop === 0 ? all.push([]) : all.at(-1)!.push(stop + 1), all),
    [[]],
  );
  return trips.flatMap((trip) => [...trip.map((node) => `load-${node}`), ...trip]);
}

describe.skipIf(!existsSync(DATA))('published solutions, under the default rounding', () => {
  it.each(SETS)('of %s are feasible and cost the published value', async (set) => {
    const instances = instancesOf(set);
    expect(instances.length).toBeGreaterThan(0);
    for (const { path, best, vehicles } of instances) {
      const plan = publishedRoutes(path).map((route) => {
        if (set === 'pdptw') return route;
        return set === 'mtvrptw' ? withLoading(route) : route.map((stop) => stop + 1);
      });
      const { cost, breaches, warnings } = await price(read(readFileSync(path)), plan);

      // The mixed-fleet files hold their costs times 100, and pickup and delivery counts vehicles apart.
      const value = set === 'hfvrp' ? cost / 100 : set === 'pdptw' ? cost - 10_000 * vehicles : cost;
      expect({ path, breaches, warnings }).toEqual({ path, breaches: [], warnings: [] });
      expect({ path, value }).toEqual({ path, value: expect.closeTo(best, 2) });
    }
  });
});
