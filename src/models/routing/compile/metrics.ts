import { NONE, type DenseMetric, type PlanarMetric, type SparseMetric } from '../../../engine/problem.js';
import { sharedFloats } from '../../../engine/shared.js';
import { Planar_Rounding } from '../../../gen/dray/routing/v1/model.js';
import type { DenseMatrix, Location, TransitSet } from '../../../gen/dray/routing/v1/model.js';
import type { IdTable } from '../catalogue.js';

const ROUNDINGS = new Map<Planar_Rounding, PlanarMetric['rounding']>([
  [Planar_Rounding.NEAREST, 'nearest'],
  [Planar_Rounding.DOWN, 'down'],
  [Planar_Rounding.UP, 'up'],
]);

export function planarMetric(locations: IdTable<Location>, rounding: Planar_Rounding): PlanarMetric {
  // A client that leaves out zeros sends the origin as an empty point.
  const coordinates = (axis: 'x' | 'y'): Float64Array =>
    Float64Array.from(locations.items, ({ point }) => (point ? (point[axis] ?? 0) : NaN));
  return { kind: 'planar', x: coordinates('x'), y: coordinates('y'), rounding: ROUNDINGS.get(rounding) ?? 'none' };
}

export function denseMetric(locations: IdTable<Location>, { locationIds, values }: DenseMatrix): DenseMetric {
  const indexOf = new Int32Array(locations.ids.length).fill(NONE);
  locationIds.forEach((id, row) => {
    const location = locations.indexOf(id);
    if (location !== NONE) indexOf[location] = row;
  });
  const cells = sharedFloats(values.length);
  // Several times quicker than `set` where the numbers are boxed.
  for (let cell = 0; cell < values.length; cell++) cells[cell] = values[cell];
  return { kind: 'dense', indexOf, size: locationIds.length, values: cells };
}

/** Leaves out pairs with an unknown end. A repeated pair keeps its last value. */
export function sparseMetric(locations: IdTable<Location>, { transits }: TransitSet): SparseMetric {
  const size = locations.ids.length;
  const from = new Int32Array(transits.length);
  const to = new Int32Array(transits.length);
  const known = new Int32Array(transits.length);
  let knownCount = 0;
  for (let i = 0; i < transits.length; i++) {
    from[i] = locations.indexOf(transits[i].fromId);
    to[i] = locations.indexOf(transits[i].toId);
    if (from[i] !== NONE && to[i] !== NONE) known[knownCount++] = i;
  }

  // Both sorts are stable, so the entries for one pair end up side by side, in the order they were sent.
  const order = countingSort(countingSort(known.subarray(0, knownCount), to, size), from, size);
  const rowStart = new Int32Array(size + 1);
  const destinations = new Int32Array(knownCount);
  const values = sharedFloats(knownCount);
  let kept = 0;
  for (let row = 0, i = 0; row < size; row++) {
    for (; i < knownCount && from[order[i]] === row; i++) {
      const entry = order[i];
      if (kept === rowStart[row] || destinations[kept - 1] !== to[entry]) destinations[kept++] = to[entry];
      values[kept - 1] = transits[entry].value;
    }
    rowStart[row + 1] = kept;
  }
  return { kind: 'sparse', rowStart, destinations: destinations.subarray(0, kept), values: values.subarray(0, kept) };
}

function countingSort(entries: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let i = 0; i < entries.length; i++) next[keys[entries[i]] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(entries.length);
  for (let i = 0; i < entries.length; i++) sorted[next[keys[entries[i]]]++] = entries[i];
  return sorted;
}
