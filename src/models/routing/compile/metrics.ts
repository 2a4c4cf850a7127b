import { NONE, type DenseMetric, type PlanarMetric, type SparseMetric } from '../../../engine/problem.js';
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
  return { kind: 'dense', indexOf, size: locationIds.length, values: new Float32Array(values) };
}

/** Leaves out pairs with an unknown end. A repeated pair keeps its last value. */
export function sparseMetric(locations: IdTable<Location>, { transits }: TransitSet): SparseMetric {
  const size = locations.ids.length;
  const from = new Int32Array(transits.length);
  const to = new Int32Array(transits.length);
  const known = new Int32Array(transits.length);
  let knownCount = 0;
  transits.forEach(({ fromId, toId }, i) => {
    from[i] = locations.indexOf(fromId);
    to[i] = locations.indexOf(toId);
    if (from[i] !== NONE && to[i] !== NONE) known[knownCount++] = i;
  });

  // Both sorts are stable, so the entries for one pair end up side by side, in the order they were sent.
  const order = countingSort(countingSort(known.subarray(0, knownCount), to, size), from, size);
  const kept = order.filter(
    (entry, i) => i === order.length - 1 || from[order[i + 1]] !== from[entry] || to[order[i + 1]] !== to[entry],
  );
  const values = new Float32Array(kept.length);
  kept.forEach((entry, i) => (values[i] = transits[entry].value));
  return { kind: 'sparse', rowStart: startsByKey(kept, from, size), destinations: kept.map((i) => to[i]), values };
}

function countingSort(entries: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const next = startsByKey(entries, keys, keyCount);
  const sorted = new Int32Array(entries.length);
  for (const entry of entries) sorted[next[keys[entry]]++] = entry;
  return sorted;
}

/** By key: how many entries have a smaller one. */
function startsByKey(entries: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (const entry of entries) starts[keys[entry] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  return starts;
}
