import { describe, expect, it } from 'vitest';
import { clock, type SearchOptions } from '../../src/engine/options.js';
import { rounds } from '../../src/engine/search/rounds.js';
import { anneal, climateAt } from '../../src/engine/search/spell.js';
import { draftOf } from '../../src/engine/solution/draft.js';
import { optimise, pair, single, vehicle } from '../support/builders.js';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';
import { at, numbered, street, town } from '../support/town.js';
import { workbench } from './workbench.js';

const fleet = (count: number) => numbered(count, (n) => vehicle(`v${n}`));

describe('overloading', () => {
  const packed = (seed: number) => {
    const random = new Random(seed);
    const jobs = numbered(30, (n) => {
      const fields = { load: random.integer(1, 6), penalty: 1e6 };
      return seed % 2 === 0 ? single(`j${n}`, at(n), fields) : pair(`${n}`, 'D', at(n), fields);
    });
    return workbench(optimise(town(30, { jobs, vehicles: fleet(30) })), seed);
  };

  it.each(seeds(6))('never reaches the best plan, and is gone once it is ended (seed %i)', (seed) => {
    const { annealer, evaluate } = packed(seed);
    const breachesOf = (draft?: typeof annealer.best) => evaluate(draft).routes.flatMap(({ breaches }) => breaches);
    const climate = { temperature: annealer.scale, overloads: 0.6, crowding: 0, smoothness: 0, toll: 0 };
    expect(annealer.overloading.isPossible()).toBe(true);
    annealer.solution.setOverloadPrice(0.1 * annealer.scale);
    anneal(annealer, { first: climate, last: climate, until: Infinity, steps: 500 }, () => false);

    const overloaded = evaluate().routes.filter(({ breaches }) => breaches.length > 0);
    expect(overloaded.length).toBeGreaterThan(0);
    expect(annealer.solution.overloadedTours).toBe(overloaded.length);
    expect(breachesOf(annealer.best)).toEqual([]);

    annealer.overloading.end();
    expect([breachesOf(), evaluate().unserved]).toEqual([[], []]);
    expect(annealer.solution.routeCost).toBeCloseTo(evaluate().cost, 3);
  });

  it('is not tried without a spare vehicle to take the excess', () => {
    const jobs = [6, 5].map((load, i) => single(`j${i}`, at(i + 1), { load }));
    const isPossible = (vehicles: number) =>
      workbench(optimise(street(2, { jobs, vehicles: fleet(vehicles) }))).annealer.overloading.isPossible();
    expect([isPossible(2), isPossible(3)]).toEqual([false, true]);
  });
});

describe('crowding', () => {
  it('rewards moving a stop from a small tour to a large one', () => {
    const jobs = numbered(8, (n) => single(`j${n}`, at(n)));
    const { annealer } = workbench(optimise(street(8, { jobs, vehicles: fleet(2) })));
    const { solution, crowding } = annealer;
    const [small, large] = solution.fleet.tours;
    const plan = [
      { vehicle: 0, tasks: [0] },
      { vehicle: 1, tasks: [1, 2, 3, 4, 5, 6, 7] },
    ];
    annealer.adopt(draftOf(solution, plan));
    crowding.set(5);
    solution.detach(small, 0);
    solution.attach(large, 0, large.start);
    // The mean tour has 4 stops, so the weight is 5 × 2.
    expect(crowding.change()).toBeCloseTo(10 * (Math.sqrt(8) - Math.sqrt(7) - 1), 9);
  });
});

describe('the climate', () => {
  const first = { temperature: 100, overloads: 0.3, crowding: 99, smoothness: 0, toll: 0 };
  const last = { temperature: 1, overloads: -0.1, crowding: 0, smoothness: 0, toll: 0 };
  const spell = (steps: number) => ({ first, last, until: Infinity, steps, jobs: 10 });

  it('cools by equal factors, and the crowding fades with the heat', () => {
    const { temperature, overloads, crowding } = climateAt(spell(1e6), 0.5, 5e5);
    expect([temperature, overloads, crowding].map((it) => it.toFixed(6))).toEqual([
      '10.000000',
      '0.100000',
      '9.000000',
    ]);
  });

  it('starts cooler and allows no overloads when there are few steps to a job', () => {
    expect(climateAt(spell(250), 0, 0)).toMatchObject({ temperature: 50, overloads: 0 });
  });
});

describe('rounds', () => {
  // In the future, so that how long the test takes plays no part.
  const startedAt = clock() + 1e6;
  const options = { startedAt, useAllTime: true, maxIterations: Infinity, stallSeconds: Infinity } as SearchOptions;

  it('end 0.9 s after the request, and then ten times later each, while that leaves most of the time', () => {
    const ends = [...rounds(options, startedAt + 5e6, 100)].map(({ until }) => Math.round(until - startedAt));
    expect(ends).toEqual([900, 9000, 90_000, 900_000, 5e6]);
  });
});
