import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/engine/random.js';
import { territoriesOf } from '../../../src/models/stops/territories/index.js';
import { kMeans } from '../../../src/models/stops/territories/k-means.js';
import { read, stop, van } from './input/support.js';

const on = (lon: number, lat = 0) => ({ lon, lat });

/** The stops lie on the equator. Vehicle 0 starts in the west, and the others each further east. */
function divide(
  lons: number[],
  capacities: number[],
  { weights, units, stops = {}, vehicles = {}, seed = 0 }: any = {},
) {
  const { reading } = read({
    stops: lons.map((lon, i) => stop(`s${i}`, { location: on(lon), ...stops[i] })),
    vehicles: capacities.map((_, i) => van(`v${i}`, { start_location: on(10 * i), ...vehicles[i] })),
    stop_weight: weights ?? lons.map(() => 1),
    cluster_capacities: capacities,
  });
  return [...territoriesOf(reading!.model, units ?? lons.map((_, i) => [i]), seed)];
}

test.each([0, 1, 2, 3])('three towns go to the three vehicles that start in them, with seed %d', (seed) => {
  expect(divide([20, 0, 10, 1, 21, 11], [9, 9, 9], { seed })).toEqual([2, 0, 1, 0, 2, 1]);
});

test('no cluster takes more than its share of the stops', () => {
  expect(divide([0, 1, 2, 3, 4, 10], [9, 9])).toEqual([0, 0, 0, 1, 1, 1]);
});

test('two heavy neighbours are parted', () => {
  // {0, 9} and {1, 10} spread over 81 square degrees, and {0, 10} and {1, 9} over 82.
  expect(divide([0, 1, 9, 10], [6, 6], { weights: [5, 5, 1, 1] })).toEqual([0, 1, 0, 1]);
});

test('the heavy town goes to the vehicle that can take it, however far', () => {
  expect(divide([0, 1, 9, 10], [2, 10], { weights: [5, 5, 1, 1] })).toEqual([1, 1, 0, 0]);
});

test('a stop that fits nowhere is left out', () => {
  expect(divide([0, 1, 9, 10], [6, 6], { weights: [1, 7, 1, 1] })).toEqual([0, -1, 1, 1]);
});

test('a unit stays whole', () => {
  expect(divide([0, 1, 9, 12], [9, 9], { units: [[0, 2], [1], [3]] })).toEqual([0, 1, 0, 1]);
});

test('attributes and fixed stops are kept to', () => {
  const cold = { compatibility_attributes: ['cold'] };
  expect(divide([0, 1, 9, 10], [9, 9], { stops: { 0: cold }, vehicles: { 1: cold } })).toEqual([1, 1, 0, 0]);
  expect(divide([0, 1, 9, 10], [9, 9], { vehicles: { 0: { backlog: ['s3'] } } })).toEqual([1, 1, 0, 0]);
});

test('a unit that is larger than a share of the stops is left out', () => {
  expect(divide([0, 1, 2, 10], [9, 9], { units: [[0, 1, 2], [3]] })).toEqual([-1, -1, -1, 1]);
});

test('a fixed stop stays even where it is too heavy, and then has no company', () => {
  const pinned = { weights: [7, 1, 1], vehicles: { 0: { backlog: ['s0'] } } };
  expect(divide([0, 1, 10], [6, 6], pinned)).toEqual([0, 1, 1]);
});

test('limits are kept, units stay whole, none that is left out would fit, and a seed decides all', () => {
  const member = fc.record({ lon: fc.nat(30), weight: fc.nat(9), isCold: fc.nat(5).map((it) => it === 0) });
  const drawnUnits = fc.array(fc.array(member, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 15 });
  const fleet = fc.array(fc.record({ capacity: fc.nat(60), isCold: fc.boolean() }), { minLength: 1, maxLength: 5 });
  const attributesOf = ({ isCold }: any) => ({ compatibility_attributes: isCold ? ['cold'] : [] });
  fc.assert(
    fc.property(drawnUnits, fleet, fc.nat(), (drawn, vans, seed) => {
      const stops = drawn.flat();
      let next = 0;
      const units = drawn.map((unit) => unit.map(() => next++));
      const run = () =>
        divide(
          stops.map(({ lon }) => lon),
          vans.map(({ capacity }) => capacity),
          {
            weights: stops.map(({ weight }) => weight),
            stops: stops.map(attributesOf),
            vehicles: vans.map(attributesOf),
            units,
            seed,
          },
        );
      const vehicleOf = run();
      expect(run()).toEqual(vehicleOf);
      expect(units.filter((unit) => unit.some((it) => vehicleOf[it] !== vehicleOf[unit[0]]))).toEqual([]);
      vans.forEach(({ capacity, isCold }, vehicle) => {
        const holds = (load: typeof stops) =>
          load.length <= Math.ceil(stops.length / vans.length) &&
          load.reduce((sum, { weight }) => sum + weight, 0) <= capacity &&
          load.every((it) => isCold || !it.isCold);
        const taken = stops.filter((_, i) => vehicleOf[i] === vehicle);
        expect(holds(taken)).toBe(true);
        expect(drawn.filter((unit, i) => vehicleOf[units[i][0]] === -1 && holds([...taken, ...unit]))).toEqual([]);
      });
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('5,000 stops fill 100 clusters that have 1% to spare, compactly and with bounded work', () => {
  const random = new Random(1);
  const parcels = Array.from({ length: 5000 }, () => ({
    ...on(random.next(), random.next()),
    size: 1,
    weight: 1 + random.below(9),
    suits: () => true,
  }));
  const weigh = (some: typeof parcels) => some.reduce((sum, { weight }) => sum + weight, 0);
  const capacity = Math.ceil((1.01 * weigh(parcels)) / 100);
  const { clusterOf, squaredDistance, work } = kMeans(
    { parcels, mostStops: 50, capacities: Array(100).fill(capacity) },
    random,
  );
  const clusters = Array.from({ length: 100 }, (_, cluster) => parcels.filter((_, i) => clusterOf[i] === cluster));
  expect(clusters.filter((it) => it.length !== 50 || weigh(it) > capacity)).toEqual([]);
  // In a grid of squares 0.1 across, a stop's mean squared distance from its centre would be 0.1² / 6.
  expect(squaredDistance).toBeLessThan((1.25 * 5000 * 0.1 ** 2) / 6);
  // That is 80 rounds of measuring every stop against every centre.
  expect(work).toBeLessThan(4e7);
});
