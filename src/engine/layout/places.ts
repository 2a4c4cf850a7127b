import { NONE, type Layer, type Problem } from '../problem.js';
import { layeredTransit } from '../transit.js';

/** As many table cells as share a line of the processor's cache. */
const CACHE_LINE = 16;

/**
 * The rows of the leg tables: the locations that are used, and then again those where a shift ends, because a
 * vehicle spends nothing on calling at those.
 */
export class Places {
  /** By place; NONE for the end of an open route, and for a location that is nowhere. */
  readonly locations: Int32Array;
  /** The places from here on are shift ends. */
  readonly firstEnd: number;
  private readonly byLocation: Int32Array;
  private readonly ends = new Map<number, number>();

  constructor(problem: Problem) {
    const used = new Set<number>();
    for (const { start } of problem.vehicleTypes) used.add(start.location);
    for (const { location, otherLocation = location } of problem.tasks) used.add(location).add(otherLocation);
    this.firstEnd = used.size;
    for (const { end } of problem.vehicleTypes) {
      const location = end?.location ?? NONE;
      if (!this.ends.has(location)) this.ends.set(location, this.firstEnd + this.ends.size);
    }
    const layers = problem.vehicleTypes[0].dimensions.find((it) => it.layers.length > 0)?.layers ?? [];
    const locations = [...inOrderOfNearness([...used], layers), ...this.ends.keys()];
    this.locations = Int32Array.from(locations, (at) => (problem.locations[at]?.isNowhere ? NONE : at));
    this.byLocation = new Int32Array(problem.locations.length).fill(NONE);
    for (let place = 0; place < this.firstEnd; place++) this.byLocation[locations[place]] = place;
  }

  of(location: number): number {
    return this.byLocation[location];
  }

  ofEnd(location: number | undefined): number {
    return this.ends.get(location ?? NONE) ?? NONE;
  }
}

/** The search reads mostly short legs, which lie close together in a table if near locations have near numbers. */
function inOrderOfNearness(locations: readonly number[], layers: readonly Layer[]): readonly number[] {
  if (locations.length <= CACHE_LINE) return locations;
  const distance = (from: number, to: number): number => Math.min(layeredTransit(layers, from, to) || 0, 1e30);
  const furthest = (from: number): number =>
    locations.reduce((far, other) => (distance(from, other) > distance(from, far) ? other : far));
  const a = furthest(locations[0]);
  const b = furthest(a);
  const sorted = locations
    .map((location) => ({ location, lean: distance(a, location) ** 2 - distance(b, location) ** 2 }))
    .sort((x, y) => x.lean - y.lean)
    .map(({ location }) => location);
  const half = sorted.length >> 1;
  return inOrderOfNearness(sorted.slice(0, half), layers).concat(inOrderOfNearness(sorted.slice(half), layers));
}
