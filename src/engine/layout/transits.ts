import { NONE, type DenseMetric, type Layer, type Metric, type PlanarMetric } from '../problem.js';
import { sharedFloats } from '../shared.js';
import { layeredTransit, planarDistance } from '../transit.js';
import type { Places } from './places.js';
import { RecentLegs } from './recent-legs.js';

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
  /** Each is worked out from a network's paths when it is first asked for. */
  readonly isDear: boolean;
  /** By place, if the transits are nothing but straight lines. */
  private readonly plane: PlanarMetric | undefined;
  private readonly recent: RecentLegs | undefined;

  constructor(
    readonly terms: readonly Term[],
    private readonly places: Places,
    readonly isTabled: boolean,
    filled: TransitTable | undefined,
  ) {
    this.plane = planeOf(terms, places);
    this.isDear = !isTabled && followsPaths(terms);
    this.recent = this.isDear ? new RecentLegs(places.locations.length, (from, to) => this.sum(from, to)) : undefined;
    this.table = filled ?? this.fill(isTabled ? places.locations.length : 0);
  }

  compute(from: number, to: number): number {
    if (this.recent !== undefined) return this.recent.between(from, to);
    // The end of an open route has no point, and so a distance of NaN.
    return this.plane === undefined ? this.sum(from, to) : planarDistance(this.plane, from, to) || 0;
  }

  private fill(size: number): TransitTable {
    const isGeometric = this.terms.every(({ layers }) => layers.every(({ metric }) => isStraight(metric)));
    const outward = sharedFloats(size * size);
    const matrix = soleMetricOf(this.terms);
    const cells =
      matrix?.kind === 'dense'
        ? this.places.locations.map((at) => (at === NONE ? NONE : matrix.indexOf[at]))
        : new Int32Array(0);
    for (let from = 0; from < size; from++) {
      if (matrix?.kind === 'dense' && cells[from] !== NONE) this.copyRow(outward, from, matrix, cells);
      else this.fillRow(outward, from, size, isGeometric);
    }
    const isSymmetric = isGeometric || (size > 0 && isOwnTranspose(outward, size));
    return { outward, inward: isSymmetric ? outward : transpose(outward, size), isSymmetric };
  }

  /** The usual case, several times quicker. `cells` is by place: its row and column in the matrix. */
  private copyRow(outward: Float32Array, from: number, { values, size }: DenseMetric, cells: Int32Array): void {
    const row = cells[from] * size;
    for (let to = 0; to < cells.length; to++) {
      const value = cells[to] === NONE || cells[to] === cells[from] ? NaN : values[row + cells[to]];
      outward[from * cells.length + to] = value < Infinity ? value : this.sum(from, to);
    }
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

export function followsPaths(terms: readonly Term[]): boolean {
  return terms.some(({ layers }) => layers.some(({ metric }) => metric.kind === 'hubs'));
}

function isStraight({ kind }: Metric): boolean {
  return kind === 'planar' || kind === 'greatCircle';
}

/** The metric whose own values the terms come to, if there is one. */
function soleMetricOf(terms: readonly Term[]): Metric | undefined {
  if (terms.length !== 1 || terms[0].layers.length !== 1) return undefined;
  const { metric, scale } = terms[0].layers[0];
  return scale * terms[0].weight === 1 ? metric : undefined;
}

function planeOf(terms: readonly Term[], { locations }: Places): PlanarMetric | undefined {
  const metric = soleMetricOf(terms);
  if (metric?.kind !== 'planar') return undefined;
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
