import { expect, test } from 'vitest';
import { Random } from '../../src/engine/random.js';
import { compile } from '../../src/models/streets/compile.js';
import { streets } from '../../src/models/streets/index.js';
import { prepare } from '../../src/models/streets/prepare.js';
import { at, bin, oneStreet } from '../streets/support.js';
import { contextWith } from '../support/solve.js';
import { benchOf } from './workbench.js';

/** A grid whose streets are all as long, so that many ways tie in cost and differ only in time. */
async function grid(seed: number, endTime: number) {
  const random = new Random(seed);
  const corners = Array.from({ length: 25 }, (_, i) => [100 * (i % 5), 100 * Math.floor(i / 5)]);
  const links = corners
    .flatMap(([x, y]) => [
      [x, y, x + 100, y],
      [x, y, x, y + 100],
    ])
    .filter((it) => Math.max(...it) <= 400);
  const model = {
    ...oneStreet({ collectionSide: 'BOTH', timeCostCoef: seed % 2 }),
    streets: links.map(([x, y, u, v]) => ({
      geometry: [at(x, y), at(u, v)],
      length: 0.1,
      duration: 0.1 * (1 + random.below(4)),
      oneWay: random.chance(0.15),
    })),
    collections: links.map(([x, y, u, v], i) =>
      bin(`c${i}`, (x + u) / 2, (y + v) / 2, { quantity: 1 + random.below(3), offloadSiteId: `S${i % 2}` }),
    ),
    offloadSites: [0, 1].map((i) => ({
      id: `S${i}`,
      location: at(200, 400 * i),
      fixedOffloadTime: i,
      offloadTimePerQuantity: 0.25 * i,
    })),
    vehicles: [0, 1, 2].map((i) => ({
      id: `V${i}`,
      startLocation: at(200),
      endLocation: at(200),
      startTime: 0,
      endTime,
      capacity: 12 + i,
    })),
  };
  const { round } = (await prepare(streets.request.fromJson({ model }), contextWith({}))).prepared!;
  return benchOf(
    compile(
      round,
      round.district(() => false)!,
      () => false,
    )!.problem,
    seed,
  );
}

test.each([1, 2, 3, 4].flatMap((seed) => [28, 1e9].map((endTime) => [seed, endTime])))(
  'after every step the search faces its stops as the evaluator does: seed %i, shift %i',
  async (seed, endTime) => {
    const { annealer, evaluate } = await grid(seed, endTime);
    const { solution, layout } = annealer;
    expect([layout.hasDirections, layout.isTimed]).toEqual([true, endTime < 1e9]);
    for (let step = 0; step < 400; step++) {
      annealer.step(annealer.scale);
      const { routes } = evaluate();
      expect(routes.flatMap(({ breaches }) => breaches)).toEqual([]);
      expect(solution.routeCost).toBeCloseTo(
        routes.reduce((sum, { cost }) => sum + cost, 0),
        6,
      );
      const ends = routes.map(({ vehicle }) => solution.timetable.earliestDeparture[solution.fleet.tours[vehicle].end]);
      const evaluated = routes.map(({ dimensions }) => expect.closeTo(dimensions[1].end.at(-1)!, 3));
      expect(layout.isTimed ? ends : evaluated).toEqual(evaluated);
    }
  },
);
