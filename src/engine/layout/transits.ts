import { NONE, type Layer, type PlanarMetric } from '../problem.js';
import { sharedFloats } from '../shared.js';
import { layeredTransit, planarDistance } from '../transit.js';
import type { Places } from './places.js';

export interface Term {
  readonly layers: readonly Layer[];
  readonly weight: number;
  /** What a pair that no layer holds counts as, and what a forbidden one does. */
  readonly missing: number;
  readonly forbidden: number;
}

/** Plain data in shared memory, so that one thread can fill it for all. */
export interface TransitTable {
  /** Row by row; empty if there is no room for a table. */
  readonly outward: Float32Array;
  /** The same table turned over, so that all the legs into one place lie together too. */
  readonly inward: Float32Array;
  readonly isSymmetric: boolean;
}

/** A weighted sum of transits between every two places: in a table if there is room for one, else on demand. */
export class Transits {
  readonly table: TransitTable;
  /** By place, if the transits are nothing but straight lines. */
  private readonly plane: PlanarMetric | undefined;

  constructor(
    readonly terms: readonly Term[],
    private readonly places: Places,
    readonly isTabled: boolean,
    filled: TransitTable | undefined,
  ) {
    this.plane = planeOf(terms, places);
    this.table = filled ?? this.fill(isTabled ? places.locations.length : 0);
  }

  compute(from: number, to: number): number {
    // The end of an open route has no point, and so a distance of NaN.
    return this.plane === undefined ? this.sum(from, to) : planarDistance(this.plane, from, to) || 0;
  }

  private fill(size: number): TransitTable {
    const isGeometric = this.terms.every(({ layers }) => layers.every(({ metric }) => !('values' in metric)));
    const outward = sharedFloats(size * size);
    for (let from = 0; from < size; from++) this.fillRow(outward, from, size, isGeometric);
    const isSymmetric = isGeometric || (size > 0 && isOwnTranspose(outward, size));
    return { outward, inward: isSymmetric ? outward : transpose(outward, size), isSymmetric };
  }

  private fillRow(outward: Float32Array, from: number, size: number, isMirrored: boolean): void {
    for (let to = isMirrored ? from : 0; to < size; to++) {
      outward[from * size + to] = this.compute(from, to);
      if (isMirrored) outward[to * size + from] = outward[from * size + to];
    }
  }

  private sum(fromPlace: number, toPlace: number): number {
    const { terms } = this;
    const from = this.places.locations[fromPlace];
    const to = this.places.locations[toPlace];
    if (from === NONE || to === NONE) return 0;
    let sum = 0;
    for (let i = 0; i < terms.length; i++) {
      const transit = layeredTransit(terms[i].layers, from, to);
      if (transit < Infinity) sum += transit * terms[i].weight;
      else sum += transit === Infinity ? terms[i].forbidden : terms[i].missing;
    }
    return sum;
  }
}

function planeOf(terms: readonly Term[], { locations }: Places): PlanarMetric | undefined {
  if (terms.length !== 1 || terms[0].layers.length !== 1) return undefined;
  const { metric, scale } = terms[0].layers[0];
  if (metric.kind !== 'planar' || scale * terms[0].weight !== 1) return undefined;
  const byPlace = (values: Float64Array): Float64Array =>
    Float64Array.from(locations, (location) => (location === NONE ? NaN : values[location]));
  return { kind: 'planar', x: byPlace(metric.x), y: byPlace(metric.y), rounding: metric.rounding };
}

function isOwnTranspose(table: Float32Array, size: number): boolean {
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) if (table[a * size + b] !== table[b * size + a]) return false;
  }
  return true;
}

function transpose(table: Float32Array, size: number): Float32Array {
  const turned = sharedFloats(table.length);
  for (let a = 0; a < size; a++) for (let b = 0; b < size; b++) turned[b * size + a] = table[a * size + b];
  return turned;
}
