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
  private readonly isTabled: boolean;
  private readonly outward: Float32Array = NO_TABLE;
  /** The same table turned over, so that all the legs into one place lie together too. */
  private readonly inward: Float32Array = NO_TABLE;
  /** By place, if the legs are nothing but straight lines. */
  private readonly plane: PlanarMetric | undefined;

  constructor(
    readonly recipe: Recipe,
    private readonly places: Places,
    private readonly locations: readonly Location[],
    /** Given if there is room for a table: the unweighted values of some layers, by pair of places. */
    transitTable?: (layers: readonly Layer[]) => Float32Array,
  ) {
    this.size = places.locations.length;
    this.plane = planeOf(recipe, places);
    const isTabled = (this.isTabled = transitTable !== undefined);
    if (isTabled) this.outward = this.tabulate(transitTable);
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

  private tabulate(transitTable: (layers: readonly Layer[]) => Float32Array): Float32Array {
    const { size, recipe } = this;
    const { locations } = this.places;
    const table = new Float32Array(size * size);
    const calls = Float64Array.from(locations, (_, place) => this.callAt(place));
    const sources = recipe.transits.map(({ layers }) => transitTable(layers));
    for (let from = 0; from < size; from++) {
      for (let to = 0, cell = from * size; to < size; to++, cell++) {
        if (locations[from] === locations[to] || locations[from] === NONE || locations[to] === NONE) continue;
        let sum = calls[to];
        for (let i = 0; i < sources.length; i++) sum += this.weigh(i, sources[i][cell]);
        table[cell] = sum;
      }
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
    const { transits } = this.recipe;
    let sum = this.callAt(toPlace);
    for (let i = 0; i < transits.length; i++) sum += this.weigh(i, layeredTransit(transits[i].layers, from, to));
    return sum;
  }

  private weigh(term: number, transit: number): number {
    const { transits, forbidden } = this.recipe;
    if (transit < Infinity) return transit * transits[term].weight;
    return transit === Infinity ? forbidden : transits[term].missing;
  }

  private callAt(place: number): number {
    const { calls, overrides } = this.recipe;
    if (calls.length === 0 || place >= this.places.firstEnd) return 0;
    const location = this.places.locations[place];
    const called = overrides.get(location) ?? this.locations[location].calls;
    return calls.reduce((sum, { dimension, weight }) => sum + Math.abs(called[dimension].quantity) * weight, 0);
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

export function areGeometric(layers: readonly Layer[]): boolean {
  return layers.every(({ metric }) => !('values' in metric));
}

function isGeometric({ transits, calls }: Recipe): boolean {
  return calls.length === 0 && transits.every(({ layers }) => areGeometric(layers));
}

function isSymmetric(table: Float32Array, size: number): boolean {
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) if (table[a * size + b] !== table[b * size + a]) return false;
  }
  return true;
}

function transpose(table: Float32Array, size: number): Float32Array {
  const turned = new Float32Array(table.length);
  // In bands, so that the writes stay in the cache.
  for (let band = 0; band < size; band += 16) {
    for (let b = 0; b < size; b++)
      for (let a = band; a < band + 16 && a < size; a++) turned[b * size + a] = table[a * size + b];
  }
  return turned;
}
