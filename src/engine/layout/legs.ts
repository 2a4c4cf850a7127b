import { NONE, type Call, type Layer, type Location, type PlanarMetric } from '../problem.js';
import { layeredTransit, planarDistance } from '../transit.js';
import type { Places } from './places.js';

/** How to work out a leg: a weighted sum of transits, and of what is spent on calling at its destination. */
export interface Recipe {
  readonly transits: readonly {
    readonly layers: readonly Layer[];
    readonly weight: number;
    readonly missing: number;
  }[];
  readonly calls: readonly { readonly dimension: number; readonly weight: number }[];
  readonly overrides: ReadonlyMap<number, readonly Call[]>;
  /** What a forbidden leg counts as. */
  readonly forbidden: number;
}

const NO_TABLE = new Float32Array(0);

/** The cost or the time of each leg between two places: from a table if there is room for one, else on demand. */
export class Legs {
  readonly size: number;
  readonly isSymmetric: boolean;
  private readonly outward: Float32Array = NO_TABLE;
  /** The same table turned over, so that all the legs into one place lie together too. */
  private readonly inward: Float32Array = NO_TABLE;
  /** By place, if the legs are nothing but straight lines. */
  private readonly plane: PlanarMetric | undefined;

  constructor(
    readonly recipe: Recipe,
    private readonly places: Places,
    private readonly locations: readonly Location[],
    readonly isTabled: boolean,
  ) {
    this.size = places.locations.length;
    this.plane = planeOf(recipe, places);
    if (isTabled) this.outward = this.tabulate();
    this.isSymmetric = isGeometric(recipe) || (isTabled && isSymmetric(this.outward, this.size));
    this.inward = this.isSymmetric || !isTabled ? this.outward : transpose(this.outward, this.size);
  }

  between(from: number, to: number): number {
    return this.isTabled ? this.outward[from * this.size + to] : this.compute(from, to);
  }

  /** The same as `between(from, to)`, but quicker where `to` stays the same from call to call. */
  into(to: number, from: number): number {
    return this.isTabled ? this.inward[to * this.size + from] : this.compute(from, to);
  }

  private tabulate(): Float32Array {
    const { size } = this;
    const table = new Float32Array(size * size);
    for (let from = 0; from < size; from++) {
      for (let to = 0; to < size; to++) table[from * size + to] = this.compute(from, to);
    }
    return table;
  }

  private compute(fromPlace: number, toPlace: number): number {
    const { plane } = this;
    // The end of an open route has no point, and so a distance of NaN.
    return plane === undefined ? this.mix(fromPlace, toPlace) : planarDistance(plane, fromPlace, toPlace) || 0;
  }

  private mix(fromPlace: number, toPlace: number): number {
    const from = this.places.locations[fromPlace];
    const to = this.places.locations[toPlace];
    if (from === to || from === NONE || to === NONE) return 0;
    const { transits, calls, overrides, forbidden } = this.recipe;
    let sum = 0;
    for (let i = 0; i < transits.length; i++) {
      const transit = layeredTransit(transits[i].layers, from, to);
      if (transit === Infinity) sum += forbidden;
      else sum += Number.isNaN(transit) ? transits[i].missing : transit * transits[i].weight;
    }
    if (calls.length === 0 || toPlace >= this.places.firstEnd) return sum;
    const called = overrides.get(to) ?? this.locations[to].calls;
    for (const { dimension, weight } of calls) sum += Math.abs(called[dimension].quantity) * weight;
    return sum;
  }
}

function planeOf({ transits, calls }: Recipe, { locations }: Places): PlanarMetric | undefined {
  if (transits.length !== 1 || transits[0].layers.length !== 1 || calls.length > 0) return undefined;
  const { metric, scale } = transits[0].layers[0];
  if (metric.kind !== 'planar' || scale * transits[0].weight !== 1) return undefined;
  const byPlace = (values: Float64Array): Float64Array =>
    Float64Array.from(locations, (location) => (location === NONE ? NaN : values[location]));
  return { kind: 'planar', x: byPlace(metric.x), y: byPlace(metric.y), rounding: metric.rounding };
}

function isGeometric({ transits, calls }: Recipe): boolean {
  return calls.length === 0 && transits.every(({ layers }) => layers.every(({ metric }) => !('values' in metric)));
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
