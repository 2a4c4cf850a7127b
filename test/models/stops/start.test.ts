import { describe, expect, test } from 'vitest';
import type { StopsInput } from '../../../src/models/stops/input/index.js';
import { clusterStart } from '../../../src/models/stops/start/library.js';
import { clusterFilters, clusterOrders, type ClusterOrder } from '../../../src/models/stops/start/parts.js';
import { Random } from '../../support/random.js';
import { solve, stream, validate } from '../../support/stops/solve.js';
import { square } from './input/support.js';

const KM = 180 / (6371 * Math.PI);
const { maxWidth, maxHeight, maxRadius, and, or } = clusterFilters;
const westFirst: ClusterOrder = ({ centroid }) => centroid.lon;

/** Each stop lies so many kilometres east, and perhaps north, of where the equator meets the prime meridian. */
function plain(places: Record<string, number | number[]>, vehicles: object[], fields: any = {}): StopsInput {
  const { stops = {}, start = {}, ...top } = fields;
  return {
    stops: Object.entries(places).map(([id, place]) => {
      const [east, north = 0] = [place].flat();
      return { id, location: { lon: east * KM, lat: north * KM }, ...stops[id] };
    }),
    vehicles: vehicles.map((vehicle, i) => ({ id: `v${i}`, speed: 10, ...vehicle })),
    options: { solve: { start, run_deterministically: true } },
    ...top,
  };
}

/** Such as ['ab', 'c'], whichever vehicle has which. */
const shares = (routes: string[][]) =>
  routes
    .map((stops) => stops.toSorted().join(''))
    .filter(Boolean)
    .sort((a, b) => a.localeCompare(b));
const startOf = async (...given: Parameters<typeof clusterStart>) =>
  shares((await clusterStart(...given)).map(({ stopIds }) => stopIds));
const TWO_TOWNS = { a: 0, b: 1, c: 2, x: 50, y: 51, z: 52 };

test.each([0, 1, 2])('a vehicle takes what is near its first cluster, with seed %d', async (seed) => {
  expect(await startOf(plain(TWO_TOWNS, [{ max_stops: 3 }, { max_stops: 3 }]), { seed })).toEqual(['abc', 'xyz']);
});

test('the seed decides which vehicle goes first, and to which cluster', async () => {
  const outcomes = async (input: StopsInput) => {
    const plans = await Promise.all(Array.from({ length: 12 }, (_, seed) => clusterStart(input, { seed })));
    return new Set(plans.map(([{ vehicleId, stopIds }]) => `${vehicleId} ${stopIds.join()}`));
  };
  expect(await outcomes(plain({ a: 0 }, [{}, {}]))).toEqual(new Set(['v0 a', 'v1 a']));
  expect(await outcomes(plain({ a: 0, x: 500 }, [{}]))).toEqual(new Set(['v0 a', 'v0 x']));
});

test('routes stay within the square, and a unit that is too large for it is left out', async () => {
  const places = { ...TWO_TOWNS, n: [1, 50], p: 100, q: 110 };
  const within = (side: number) =>
    startOf(plain(places, [{}, {}, {}, {}], { stops: { p: { precedes: 'q' } }, start: { maximum_side: side } }));
  expect(await within(9000)).toEqual(['abc', 'n', 'xyz']);
  expect(await within(110_001)).toEqual(['abcnpqxyz']);
});

test('a vehicle is done with after so many clusters that do not fit, but looks on for its first', async () => {
  const heavy = { quantity: -9 };
  const input = (depth: number) =>
    plain({ h: -2, i: -1, a: 0, j: 0.1, k: 0.2, b: 5 }, [{ capacity: 5 }], {
      stops: { h: heavy, i: heavy, j: heavy, k: heavy },
      start: { depth },
    });
  expect(await startOf(input(4), { firstOrder: westFirst })).toEqual(['a']);
  expect(await startOf(input(5), { firstOrder: westFirst })).toEqual(['ab']);
});

describe('the simpler model', () => {
  const timed = (seconds: number, start = {}) =>
    plain({ a: 0, b: 1 }, [{ speed: null, max_duration: 150 }], { duration_matrix: square(4, () => seconds), start });

  test('has straight legs at the given speed, whatever the matrix says', async () => {
    expect(await startOf(timed(1))).toEqual(['ab']);
    expect(await startOf(timed(1, { speed: 5 }), { firstOrder: westFirst })).toEqual(['a']);
  });

  test('does not get a plan past the true one', async () => {
    expect((await clusterStart(timed(151)))[0].stopIds).toHaveLength(1);
  });

  test('may be replaced by one with the same stops', async () => {
    expect(await startOf(timed(1, { speed: 5 }), { model: (input) => input })).toEqual(['ab']);
    const model = (input: StopsInput) => ({ ...input, stop_groups: [['a', 'b']] });
    await expect(clusterStart(timed(1), { model })).rejects.toThrow('model: must keep');
  });
});

test.each([
  ['width', maxWidth(3500), 'abd'],
  ['height', maxHeight(3500), 'abc'],
  ['radius', maxRadius(1600), 'ab'],
  ['width and height', and(maxWidth(3500), maxHeight(3500)), 'ab'],
  ['width or height', or(maxWidth(3500), maxHeight(3500)), 'abc'],
])('a filter of %s', async (_, filter, stops) => {
  const input = plain({ a: 0, b: 3, c: 5, d: [1, 9] }, [{}]);
  expect(await startOf(input, { filter, firstOrder: westFirst })).toEqual([stops]);
});

test('the follow-up order and the clusters may be replaced', async () => {
  const input = plain(TWO_TOWNS, [{ max_stops: 2 }]);
  const farthest: ClusterOrder = (cluster, turn) => -clusterOrders.nearest(cluster, turn);
  expect(await startOf(input, { firstOrder: westFirst, nextOrder: farthest })).toEqual(['az']);
  expect(
    await startOf(input, {
      firstOrder: westFirst,
      clusters: ([a, b, c, x, y]) => [
        [a, b, c],
        [x, y],
      ],
    }),
  ).toEqual(['xy']);
  await expect(clusterStart(input, { clusters: ([a]) => [[a], [a]] })).rejects.toThrow('clusters: must give back');
});

test('the automatic mode finds a square that parts the towns', async () => {
  expect(await startOf(plain(TWO_TOWNS, [{}, {}]))).toEqual(['abcxyz']);
  expect(await startOf(plain(TWO_TOWNS, [{}, {}], { start: { method: 'cluster_auto' } }))).toEqual(['abc', 'xyz']);
});

test('the automatic mode gives the same plan on several threads', async () => {
  const random = new Random(1);
  const places = Object.fromEntries(
    Array.from({ length: 900 }, (_, i) => [`s${i}`, [0, 0].map(() => random.integer(0, 9000) / 100)]),
  );
  const input = plain(places, Array(30).fill({ max_stops: 40 }));
  const on = (threads: number) =>
    clusterStart({
      ...input,
      options: { solve: { start: { method: 'cluster_auto' }, parallel_runs: threads, run_deterministically: true } },
    });
  const alone = await on(1);
  expect([alone.flatMap(({ stopIds }) => stopIds).length, await on(2)]).toEqual([900, alone]);
});

describe('in a run', () => {
  // Any plan on one vehicle saves an activation, so only the square can have parted the towns.
  const fleet = Array(2).fill({ activation_penalty: 100_000 });
  const settings = { 'solve.start.method': 'cluster', 'solve.start.maximum_side': 9000 };

  test('it is the first plan, and the search goes on from it', async () => {
    const input = { ...plain({ ...TWO_TOWNS, d: 3, w: 53 }, fleet), options: null };
    const answers = await stream(input, settings, { options: { maxIterations: 2000 } });
    expect([answers[0], answers.at(-1)!].map(({ routes }) => shares(routes))).toEqual([['abcd', 'wxyz'], ['abcdwxyz']]);
    expect(shares((await stream(input, {}, { options: { maxIterations: 0 } }))[0].routes)).toEqual(['abcdwxyz']);
  });

  test('it keeps to the territories, whose stops the search cannot move either', async () => {
    const input = {
      ...plain(TWO_TOWNS, fleet, { stop_weight: [1, 1, 9, 1, 1, 1], cluster_capacities: [5, 5] }),
      options: null,
    };
    for (const method of ['standard', 'cluster', 'cluster_auto']) {
      const { routes, unplanned, warnings } = await solve(input, { 'solve.start.method': method });
      expect([shares(routes), unplanned]).toEqual([['ab', 'xyz'], ['c']]);
      expect(warnings).toEqual(['cluster_capacities: no cluster can take 1 stop, left unplanned: "c"']);
    }
  });

  test('it refuses initial stops, and options that would do nothing earn a warning', async () => {
    const input = plain(TWO_TOWNS, [{ initial_stops: [{ id: 'a' }] }]);
    expect((await validate(input, settings)).errors).toMatchObject([{ path: 'vehicles[0].initial_stops', id: 'v0' }]);
    await expect(clusterStart(input)).rejects.toThrow('cannot be used with a cluster start');
    expect(await validate(input, settings, { solveType: 'ReOptimise' })).toMatchObject({
      errors: [],
      warnings: [{ path: 'solve.start.method' }],
    });
    expect((await validate(input, { 'solve.start.depth': 3 })).warnings).toMatchObject([{ path: 'solve.start.depth' }]);
  });
});
