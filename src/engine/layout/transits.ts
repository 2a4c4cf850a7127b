import { NONE, type Layer, type PlanarMetric } from '../problem.js';
import { layeredTransit, planarDistance } from '../transit.js';
import type { Places } from './places.js';

export interface Term {
  readonly layers: readonly Layer[];
  readonly weight: number;
  /** What a pair that no layer holds counts as, and what a forbidden one does. */
  readonly missing: number;
  readonly forbidden: number;
}

/** A weighted sum of transits between every two places: in a table if there is room for one, else on demand. */
export class Transits {
  readonly isSymmetric: boolean;
  /** Row by row; empty if there is no table. */
  readonly outward: Float32Array = new Float32Array(0);
  /** The same table turned over, so that all the legs into one place lie together too. */
  readonly inward: Float32Array;
  /** By place, if the transits are nothing but straight lines. */
  private readonly plane: PlanarMetric | undefined;

  constructor(
    readonly terms: readonly Term[],
    private readonly places: Places,
    readonly isTabled: boolean,
  ) {
    const size = places.locations.length;
    const isGeometric = terms.every(({ layers }) => layers.every(({ metric }) => !('values' in metric)));
    this.plane = planeOf(terms, places);
    if (isTabled) {
      this.outward = new Float32Array(size * size);
      for (let from = 0; from < size; from++) this.fillRow(from, size, isGeometric);
    }
    this.isSymmetric = isGeometric || (isTabled && isSymmetric(this.outward, size));
    this.inward = this.isSymmetric || !isTabled ? this.outward : transpose(this.outward, size);
  }

  compute(from: number, to: number): number {
    // The end of an open route has no point, and so a distance of NaN.
    return this.plane === undefined ? this.sum(from, to) : planarDistance(this.plane, from, to) || 0;
  }

  private fillRow(from: number, size: number, isMirrored: boolean): void {
    const { outward } = this;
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

function isSymmetric(table: Float32Array, size: number): boolean {
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) if (table[a * size + b] !== table[b * size + a]) return false;
  }
  return true;
}

function transpose(table: Float32Array, size: number): Float32Array {
  const turned = new Float32Array(table.length);
  for (let a = 0; a < size; a++) for (let b = 0; b < size; b++) turned[b * size + a] = table[a * size + b];
  return turned;
}
