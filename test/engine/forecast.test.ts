import { describe, expect, it, vi } from 'vitest';
import { compartments, groupLimit, only, optimise, pair, single, transitRule, vehicle } from '../support/builders.js';
import { Random } from '../support/random.js';
import { BASIC_FEATURES, randomRequest, type Feature } from '../support/random-model.js';
import { seeds } from '../support/seeds.js';
import { at, numbered, street } from '../support/town.js';
import { workbench } from './workbench.js';

/** With a start that cannot move, the forecast has nothing to guess. */
function withFixedStarts(seed: number, rich: Feature[]) {
  const basic = new Random(seed).some(BASIC_FEATURES, 0.4).filter((it) => it !== 'loadingTimes' && it !== 'fractions');
  const request = randomRequest(seed, { jobs: 20, features: ['windows', ...basic, ...rich] });
  for (const { shift } of request.model!.vehicles) {
    const others = shift!.shiftStart!.attributes.filter(({ dimensionId }) => dimensionId !== 'time');
    shift!.shiftStart!.attributes = [...others, { dimensionId: 'time', windows: [{ start: 0, end: 0 }] }];
  }
  return request;
}

describe('a forecast', () => {
  it.each(seeds(30))('prices soft and multiple windows and breaks as the evaluator does (seed %i)', (seed) => {
    const rich = new Random(seed).some(['softWindows', 'multipleWindows', 'locationWindows', 'breaks'] as const, 0.6);
    const { annealer, evaluate } = workbench(withFixedStarts(seed, rich));
    for (let step = 0; step < 30; step++) {
      annealer.step(annealer.scale);
      for (const { vehicle, cost, breaches } of evaluate().routes) {
        expect(breaches).toEqual([]);
        expect((annealer.solution.fleet.tours[vehicle].cost + 1) / (cost + 1)).toBeCloseTo(1, 5);
      }
    }
  });

  const lunchRound = () =>
    workbench(
      optimise(
        street(20, {
          jobs: numbered(20, (n) =>
            single(`j${n}`, at(n), { time: 5, windows: [[0, 200, { tardyMax: 500, tardyCostCoef: 1 }]] }),
          ),
          vehicles: [vehicle('v', { transitRuleIds: ['lunch'] })],
          transitRules: [transitRule('lunch', [[100, 30]])],
        }),
      ),
    );

  it('charges the lateness that a break causes', () => {
    const { annealer } = lunchRound();
    for (let step = 0; step < 300; step++) annealer.step(0);
    // House n is reached at 15 n - 5, and from the 8th on 30 later: the 12th is 5 late, and each after it 15 more.
    expect(annealer.solution.routeCost).toBeCloseTo(100 + 400 + (5 + 125) * 4.5, 6);
  });

  it('spares the evaluator most steps', () => {
    const { annealer } = lunchRound();
    const replay = vi.spyOn(annealer.layout.referee, 'apply');
    for (let step = 0; step < 300; step++) annealer.step(0);
    // Asking about each place tried would come to over a thousand.
    expect(replay.mock.calls.length).toBeLessThan(150);
  });
});

describe('the bounds that compartments imply', () => {
  const chilled = { compartmentRelations: only('compartmentIds', 'cold') };
  const jobs = [pair('a', 'D', at(1), { load: 3, ...chilled }), pair('b', 'D', at(2), { load: 4 })];
  const layoutWith = (limit: ReturnType<typeof groupLimit>) =>
    workbench(
      optimise(
        street(2, {
          jobs,
          vehicles: [vehicle('v', { capacity: 20 })],
          travel: { compartmentSetId: 'set' },
          ...compartments({ cold: 5, dry: 8 }, [limit]),
        }),
      ),
    ).annealer.layout;
  const rounded = (numbers: Float64Array) => [...numbers].map((it) => Number(it.toFixed(3)));

  it('are the room for each kind of job, and a group limit with every job where it counts least', () => {
    const { loads, profiles } = layoutWith(groupLimit({ cold: 2, dry: 0.5 }, 7));
    expect(rounded(profiles[0].capacity)).toEqual([20, 5, 13, 7]);
    expect(rounded(loads.amount)).toEqual([3, 3, 0, 6, 4, 0, 4, 2]);
  });

  it('leave out a group limit that more load can mend', () => {
    expect(rounded(layoutWith(groupLimit({ cold: 1, dry: -1 }, 1)).profiles[0].capacity)).toEqual([20, 5, 13]);
  });
});
