// The parts of the search that only stops-and-vehicles inputs reach.
import { describe, expect, it, vi } from 'vitest';
import { unloadsOnlyItsOwn } from '../../src/engine/layout/levels.js';
import { climatesOf } from '../../src/engine/search/climates.js';
import { draftOf } from '../../src/engine/solution/draft.js';
import { constructMore } from '../../src/engine/start/construct.js';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';
import { randomInput } from '../support/stops/random-input.js';
import { stopsWorkbench } from './workbench.js';

const timeAt = (seconds: number) => new Date(Date.UTC(2031, 0, 1) + 1000 * seconds).toISOString();

/** Stops `s1`, `s2`… along a street, 10 s apart, and vehicles that start and end at its foot. */
function street(stops: object[], vehicles: object[] = [{}], rest: object = {}) {
  const point = (house: number) => ({ lon: house / 1000, lat: 0 });
  const houses = [...stops.map((_, at) => at + 1), ...vehicles.flatMap(() => [0, 0])];
  return {
    stops: stops.map((stop, at) => ({ id: `s${at + 1}`, location: point(at + 1), ...stop })),
    vehicles: vehicles.map((vehicle, at) => ({ id: `v${at}`, ...vehicle })),
    defaults: { vehicles: { start_location: point(0), end_location: point(0), start_time: timeAt(0) } },
    duration_matrix: houses.map((from) => houses.map((to) => 10 * Math.abs(from - to))),
    ...rest,
  };
}

describe('the search', () => {
  it.each(seeds(40))('knows the true cost of its plan under a toll and smooth shared costs (seed %i)', async (seed) => {
    const { input, settings } = randomInput(seed, 10 + (seed % 25));
    const { problem, annealer, evaluate } = await stopsWorkbench(input, settings, seed);
    const { solution } = annealer;
    solution.setToll(seed % 2);
    solution.shares.smooth(0.5);
    for (let step = 0; step < 25; step++) {
      annealer.step(annealer.scale);
      const { routes, cost } = evaluate();
      expect(routes.flatMap(({ breaches }) => breaches)).toEqual([]);
      expect((solution.routeCost + solution.penalty + (problem.baseCost ?? 0) + 1) / (cost + 1)).toBeCloseTo(1, 6);
    }
  });

  it('never asks the evaluator about capacity, windows, groups and chains', async () => {
    const random = new Random(1);
    const stops = Array.from({ length: 24 }, (_, at) => ({
      quantity: at % 6 === 2 ? 1 : -random.integer(1, 3),
      start_time_window: [timeAt(60 * (at % 6)), timeAt(900)],
      precedes: at % 6 < 2 ? [{ id: `s${at + 2}`, direct: at % 12 === 0 }] : undefined,
    }));
    const fleet = Array.from({ length: 4 }, () => ({ capacity: 14 }));
    const { annealer, evaluate } = await stopsWorkbench(street(stops, fleet, { stop_groups: [['s4', 's11', 's24']] }));
    const replay = vi.spyOn(annealer.layout.referee, 'apply');
    for (let step = 0; step < 200; step++) annealer.step(annealer.scale);
    expect(replay).not.toHaveBeenCalled();
    expect([evaluate().unserved, evaluate().routes.flatMap(({ breaches }) => breaches)]).toEqual([[], []]);
  });
});

describe('a bundle', () => {
  it('is cut into blocks of tasks that are tied, in order of depth', async () => {
    const stops = [{}, { precedes: 's1' }, { precedes: [{ id: 's2', direct: true }] }, { precedes: ['s3', 's1'] }];
    const { problem, annealer } = await stopsWorkbench(street(stops));
    const { blocksOf, tiedTo, depth } = annealer.layout.bundles;
    const house = (task: number) => 1 + problem.tasks[task].location;
    expect(blocksOf[0].map((block) => [house(block), depth[block]])).toEqual([
      [4, 0],
      [3, 1],
      [1, 2],
    ]);
    expect(house(tiedTo[blocksOf[0][1]])).toBe(2);
  });

  it.each([
    ['in a chain', [{ precedes: 's2' }, { precedes: 's3' }, {}], true],
    ['after one load', [{ precedes: ['s2', 's3'] }, {}, {}], true],
    ['perhaps before the load', [{ precedes: 's2' }, {}, { precedes: 's2' }], false],
  ])('with two unloadings %s needs nothing else on board: %s', async (_, links, isSelfSufficient) => {
    const stops = links.map((link, at) => ({ ...link, quantity: [-5, 2, 3][at] }));
    const { problem } = await stopsWorkbench(street(stops, [{ capacity: 9 }]));
    const load = problem.dimensions.findIndex(({ kind }) => kind === 'capacity');
    expect(unloadsOnlyItsOwn(problem, problem.jobs[0], load)).toBe(isSelfSufficient);
  });
});

describe('the cost of the longest route', () => {
  it('counts each of two equally long ones when it is smooth, and only one when it is true', async () => {
    const input = street([{}, {}, {}, {}], [{}, {}]);
    const { annealer } = await stopsWorkbench(input, { 'model.objectives.stop_balance': 100 });
    const { solution } = annealer;
    const plan = [0, 1].map((vehicle) => ({ vehicle, tasks: [2 * vehicle, 2 * vehicle + 1] }));
    annealer.adopt(draftOf(solution, plan));
    const [tour] = solution.fleet.used;
    expect([solution.shares.now(), solution.shares.changeIf(tour, 1, 0)]).toEqual([200, 0]);
    solution.shares.smooth(1);
    expect(solution.shares.changeIf(tour, 1, 0)).toBeCloseTo(100 * Math.log((1 + 1 / Math.E) / 2), 9);
  });
});

describe('the toll', () => {
  /** Whatever comes before the last stop only fills the wait for it. */
  const idleMorning = street([{}, {}, {}, { start_time_window: [timeAt(600), timeAt(660)] }]);

  it('tells a short drive from a long one that costs the same', async () => {
    const { annealer } = await stopsWorkbench(idleMorning);
    const { solution } = annealer;
    const costs = (tasks: number[]) => {
      annealer.adopt(draftOf(solution, [{ vehicle: 0, tasks }]));
      return [solution.routeCost, solution.fleet.used[0].cost];
    };
    solution.setToll(0.5);
    // Both are home at 640 s, after 80 s and 120 s on the road.
    expect([costs([0, 1, 2, 3]), costs([2, 1, 0, 3])]).toEqual([
      [640, 680],
      [640, 700],
    ]);
  });

  it('is levied only where waiting has a price', async () => {
    const tollWith = async (settings: Record<string, number>) =>
      climatesOf((await stopsWorkbench(idleMorning, settings)).annealer, 0).first.toll;
    const full = await tollWith({});
    expect(full).toBeGreaterThan(0);
    expect(await tollWith({ 'model.objectives.travel_duration': 3 })).toBeCloseTo(full / 4, 9);
    expect(await tollWith({ 'model.objectives.travel_duration': 1, 'model.objectives.vehicles_duration': 0 })).toBe(0);
  });
});

describe('further first plans', () => {
  it('replace the first only where one is cheaper', async () => {
    const changes = [];
    for (const seed of [1, 2, 3, 4, 5, 6]) {
      const { input, settings } = randomInput(seed, 20);
      const { annealer, evaluate } = await stopsWorkbench(input, settings, seed);
      const before = evaluate().cost;
      constructMore(annealer, draftOf(annealer.solution, []), 10, () => false);
      changes.push(evaluate(annealer.best).cost - before);
    }
    expect(Math.max(...changes)).toBeLessThan(1e-6);
    expect(Math.min(...changes)).toBeLessThan(-1);
  });
});
