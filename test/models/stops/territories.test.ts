import fc from 'fast-check';
import { expect, test } from 'vitest';
import { territoriesOf } from '../../../src/models/stops/territories/index.js';
import { modelOf, stop, van } from './input/support.js';

const on = (lon: number, lat = 0) => ({ lon, lat });

/** The stops lie on the equator. Vehicle 0 starts in the west, and the others each further east. */
function divide(
  lons: number[],
  capacities: number[],
  { weights, units, stops = {}, vehicles = {}, seed = 0 }: any = {},
) {
  const model = modelOf({
    stops: lons.map((lon, i) => stop(`s${i}`, { location: on(lon), ...stops[i] })),
    vehicles: capacities.map((_, i) => van(`v${i}`, { start_location: on(10 * i), ...vehicles[i] })),
    stop_weight: weights ?? lons.map(() => 1),
    cluster_capacities: capacities,
  });
  return [...territoriesOf(model, units ?? lons.map((_, i) => [i]), seed)];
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

test('limits are kept, no stop that is left out would fit, and a seed decides all', () => {
  const stops = fc.array(fc.tuple(fc.integer({ min: 0, max: 30 }), fc.nat(9)), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(stops, fc.array(fc.nat(40), { minLength: 1, maxLength: 5 }), fc.nat(), (drawn, capacities, seed) => {
      const [lons, weights] = [drawn.map(([lon]) => lon), drawn.map(([, weight]) => weight)];
      const vehicleOf = divide(lons, capacities, { weights, seed });
      expect(divide(lons, capacities, { weights, seed })).toEqual(vehicleOf);
      const lightestLeft = Math.min(...weights.filter((_, i) => vehicleOf[i] === -1));
      capacities.forEach((capacity, vehicle) => {
        const taken = weights.filter((_, i) => vehicleOf[i] === vehicle);
        const stopRoom = Math.ceil(lons.length / capacities.length) - taken.length;
        const weightRoom = taken.reduce((room, weight) => room - weight, capacity);
        expect(Math.min(stopRoom, weightRoom)).toBeGreaterThanOrEqual(0);
        expect(stopRoom === 0 || weightRoom < lightestLeft).toBe(true);
      });
    }),
    { seed: 1, numRuns: 100 },
  );
});
