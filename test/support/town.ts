import { location, model } from './builders.js';
import { Random } from './random.js';
import { Rounding } from './wire-values.js';

/** A straight street: the depot D is at 0, and `at(n)` is 10 n further on. Any other field is as in `model`. */
export function street(length: number, fields: object) {
  const houses = Array.from({ length }, (_, index) =>
    location(at(index + 1), { point: { x: 10 * (index + 1), y: 0 } }),
  );
  const locations = [location('D', { point: { x: 0, y: 0 } }), ...houses];
  return model({ locations, transitGenerators: [{ id: 'legs', planar: {} }], ...fields });
}

/** The depot D in the middle of a square of side 100, with `at(1)` to `at(size)` scattered around it. */
export function town(size: number, fields: object) {
  const random = new Random(size);
  const point = () => ({ x: random.integer(0, 100), y: random.integer(0, 100) });
  const houses = Array.from({ length: size }, (_, index) => location(at(index + 1), { point: point() }));
  const locations = [location('D', { point: { x: 50, y: 50 } }), ...houses];
  return model({ locations, transitGenerators: [{ id: 'legs', planar: { rounding: Rounding.up } }], ...fields });
}

export function at(house: number): string {
  return `H${house}`;
}

/** One item for each number from 1 to `count`. */
export function numbered<T>(count: number, make: (number: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index + 1));
}
