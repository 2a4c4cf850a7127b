// `solve` itself holds every streamed plan, with each field of its output, to the oracle.

import { describe, expect, it } from 'vitest';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';
import { optimumOf } from '../support/stops/exhaustive.js';
import type { Settings } from '../support/stops/oracle-route.js';
import { judge, unitOf } from '../support/stops/oracle.js';
import { randomInput, randomPlan, withHopelessStops } from '../support/stops/random-input.js';
import { about, evaluate, expectTrue, solve } from '../support/stops/solve.js';

/** The input with some of a feasible plan as its initial stops, and some of those fixed. */
async function withInitialStops(seed: number, input: any, settings: Settings) {
  const random = new Random(seed);
  const shaken = { ...settings, 'model.objectives.vehicles_duration': 0, 'model.objectives.stop_balance': 100 };
  const { routes } = await solve(input, shaken, { options: { seed, maxIterations: 0 } });
  const isOrdered = input.stops.every((stop: any) => !stop.precedes && !stop.succeeds);
  const vehicles = input.vehicles.map((vehicle: any, at: number) => {
    const isUsable = random.chance(0.8) && (isOrdered || !settings['model.constraints.disable.precedence']);
    return { ...vehicle, initial_stops: (isUsable ? routes[at] : []).map((id) => ({ id, fixed: random.chance(0.3) })) };
  });
  return { ...input, vehicles };
}

describe('Evaluate prices any plan, and lists what it breaks', () => {
  it.each(seeds(150))('seed %i', async (seed) => {
    const { input, settings } = randomInput(seed, 3 + (seed % 10));
    const plan = randomPlan(seed, input);
    const answer = await evaluate(input, plan, settings);
    const { broken, days } = judge(input, settings, plan);
    expect(answer.routes).toEqual(plan);

    // Between two windows, with too long to wait for the second, a stop counts as late if that is the lesser breach.
    const isTorn = days.some(
      (day) => day.broken.has('maximum_wait_stop') && day.stops.some((it) => Array.isArray(it.start_time_window?.[0])),
    );
    if (!isTorn) expectTrue(input, settings, answer);
    // Where groups and precedences make one unit, either may be blamed for a stop that is missing.
    const isMixed = input.stop_groups && input.stops.some((it: any) => it.precedes || it.succeeds);
    const gist = (names: string[]) =>
      isTorn ? names.length > 0 : new Set(names.map((name) => (isMixed && name === 'groups' ? 'precedence' : name)));
    const listed = input.vehicles.map(({ id }: any) =>
      answer.infeasibilities.filter(({ vehicleId }) => vehicleId === id).map(({ constraint }) => constraint),
    );
    expect(listed.map(gist)).toEqual(broken.map(gist));
  });
});

describe('Optimise finds the optimum of a tiny input', () => {
  it.each(seeds(60))('seed %i', async (seed) => {
    const { input: bare, settings } = randomInput(seed, 3 + (seed % 3));
    const input = seed % 4 === 0 ? await withInitialStops(seed, bare, settings) : bare;
    const { objective } = await solve(input, settings, { options: { seed, maxIterations: 3000 } });
    expect(objective).toEqual(about(optimumOf(input, settings)));
  });
});

describe('so does the heuristic search, when the input seems too large to try every route', () => {
  it.each(seeds(40))('seed %i', async (seed) => {
    const { input: bare, settings: drawn } = randomInput(seed, 4 + (seed % 2));
    const settings = { ...drawn, 'model.constraints.disable.attributes': false };
    const input = seed % 5 === 0 ? await withInitialStops(seed, bare, settings) : bare;
    // Above 16 stops the search goes by rougher prices.
    const padded = withHopelessStops(input, seed % 3 === 0 ? 13 : 4);
    const idle = input.vehicles.map(() => []);
    const penalties = judge(padded, settings, idle).value - judge(input, settings, idle).value;
    const { objective, progress } = await solve(padded, settings, { options: { seed, maxIterations: 3000 } });
    expect(objective).toEqual(about(optimumOf(input, settings) + penalties));
    expect(objective === 0 || progress!.iterations === 3000).toBe(true);
  });
});

describe('Optimise streams sound plans, which Evaluate prices alike', () => {
  const METHODS: Settings[] = [
    {},
    { 'model.constraints.enable.cluster': true },
    {},
    { 'solve.start.method': 'cluster', 'solve.start.maximum_side': 2000 },
    { 'solve.start_solutions': 2 },
  ];

  it.each(seeds(46))('seed %i', async (seed) => {
    const { input, settings: drawn } = randomInput(seed, 15 + (seed % 46));
    const settings = { ...drawn, ...METHODS[seed % METHODS.length] };
    const found = await solve(input, settings, { options: { seed, maxIterations: 300 } });
    const again = await evaluate(input, found.routes, settings);
    expect([again.solution, again.infeasibilities]).toEqual([found.solution, []]);
  });
});

describe('a search from initial stops keeps the fixed ones, and ends no dearer', () => {
  it.each(seeds(25))('seed %i', async (seed) => {
    const { input: bare, settings } = randomInput(seed, 12 + (seed % 30));
    const input = await withInitialStops(seed, bare, settings);
    const initial = input.vehicles.map((vehicle: any) => vehicle.initial_stops.map(({ id }: any) => id));
    const found = await solve(input, settings, { options: { seed, maxIterations: 200 } });
    expect(found.objective).toBeLessThanOrEqual(judge(input, settings, initial).value * (1 + 1e-9) + 1e-6);
  });
});

describe('ReOptimise makes any plan feasible', () => {
  it.each(seeds(25))('seed %i', async (seed) => {
    const { input, settings } = randomInput(seed, 8 + (seed % 20));
    const routes = randomPlan(seed, input);
    const found = await solve(input, settings, {
      solveType: 'ReOptimise',
      routes,
      options: { seed, maxIterations: 50 },
    });
    const isWarned = found.warnings.some((warning) => warning.includes('planned afresh'));
    expect(isWarned).toBe(!judge(input, settings, routes).isFeasible);
  });
});

describe('the check finds the best move of each lone stop that is left out', () => {
  it.each(seeds(25))('seed %i', async (seed) => {
    const { input, settings } = randomInput(seed, 10);
    const { routes: full } = await solve(input, settings, { options: { seed, maxIterations: 20 } });
    const fewer = full.with(0, []);
    const { plan_units: units } = (await evaluate(input, fewer, { ...settings, 'check.verbosity': 'high' })).solution
      .check;
    const before = judge(input, settings, fewer);
    for (const { id } of before.unplanned.filter((stop: any) => unitOf(input, settings, stop.id).size === 1)) {
      const moves = fewer.flatMap((ids, vehicle) => {
        const trials = [...ids, id].map((_, at) =>
          judge(input, settings, fewer.with(vehicle, ids.toSpliced(at, 0, id))),
        );
        const changes = trials.filter(({ isFeasible }) => isFeasible).map(({ value }) => value - before.value);
        return changes.length === 0 ? [] : [[`v${vehicle}`, about(Math.min(...changes))]];
      });
      const { vehicles_with_moves: found = [] } = units.find(({ stops }: any) => stops[0] === id);
      expect(found.map((move: any) => [move.vehicle_id, move.delta_objective])).toEqual(moves);
    }
  });
});
