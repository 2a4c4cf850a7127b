import Flatbush from 'flatbush';
import type { Metric } from '../problem.js';
import type { Legs } from './legs.js';
import type { Places } from './places.js';

/** Up to this many visits, comparing every two is quicker than a spatial index. */
const FEW_VISITS = 2100;

/** Each visit's nearest other visits, nearest first. A list is worked out when it is first asked for. */
export class Neighbours {
  readonly count: number;
  /** The lists, `count` to a node. */
  readonly nodes: Int32Array;
  /** The visits in order of place, and each one's position among them. */
  private readonly byPlace: Int32Array;
  private readonly rankOf: Int32Array;
  private readonly isKnown: Uint8Array;
  private readonly distances: Float64Array;
  private readonly index: SpatialIndex | undefined;

  constructor(
    visits: Int32Array,
    private readonly placeOf: Int32Array,
    private readonly legs: Legs,
    places: Places,
    wanted: number,
    private readonly mismatch: (from: number, to: number) => number,
  ) {
    this.count = Math.max(0, Math.min(wanted, visits.length - 1));
    this.nodes = new Int32Array(placeOf.length * this.count);
    this.isKnown = new Uint8Array(placeOf.length);
    this.distances = new Float64Array(this.count);
    this.byPlace = visits.toSorted((a, b) => placeOf[a] - placeOf[b]);
    this.rankOf = new Int32Array(placeOf.length);
    this.byPlace.forEach((node, rank) => (this.rankOf[node] = rank));
    if (visits.length <= FEW_VISITS) return;
    const metrics = legs.transits.terms.flatMap(({ layers }) => layers.map(({ metric }) => metric));
    const locations = this.byPlace.map((node) => places.locations[placeOf[node]]);
    for (const metric of metrics) this.index ??= indexOf(metric, locations);
  }

  /** Where the node's list begins in `nodes`. */
  listOf(node: number): number {
    if (this.isKnown[node] === 0) this.find(node);
    return node * this.count;
  }

  private find(node: number): void {
    const { byPlace, index } = this;
    const at = this.rankOf[node];
    this.isKnown[node] = 1;
    let found = 0;
    if (index === undefined) {
      // Outward from the node in order of place, so the near ones come early, and nodes at one place get different lists.
      for (let step = 1; step <= at || at + step < byPlace.length; step++) {
        if (step <= at) found = this.offer(node, byPlace[at - step], found);
        if (at + step < byPlace.length) found = this.offer(node, byPlace[at + step], found);
      }
    } else {
      for (const near of index.tree.neighbors(index.x[at], index.y[at], this.count + 1)) {
        if (near !== at) found = this.offer(node, byPlace[near], found);
      }
    }
  }

  private offer(node: number, other: number, found: number): number {
    const { nodes, distances, count, legs, placeOf } = this;
    const distance = Math.min(
      legs.between(placeOf[node], placeOf[other]) + this.mismatch(node, other),
      legs.into(placeOf[node], placeOf[other]) + this.mismatch(other, node),
    );
    if (found === count && !(distance < distances[count - 1])) return found;
    const list = node * count;
    let at = Math.min(found, count - 1);
    for (; at > 0 && distances[at - 1] > distance; at--) {
      distances[at] = distances[at - 1];
      nodes[list + at] = nodes[list + at - 1];
    }
    distances[at] = distance;
    nodes[list + at] = other;
    return Math.min(found + 1, count);
  }
}

interface SpatialIndex {
  readonly tree: Flatbush;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

function indexOf(metric: Metric, locations: Int32Array): SpatialIndex | undefined {
  if (metric.kind !== 'planar' && metric.kind !== 'greatCircle') return undefined;
  const [east, north] = metric.kind === 'planar' ? [metric.x, metric.y] : [metric.longitude, metric.latitude];
  const squeeze = metric.kind === 'planar' ? 1 : Math.cos((north[locations[0]] * Math.PI) / 180);
  // The nudge tells apart visits at one place, which would otherwise all find the same few.
  const x = Float64Array.from(locations, (location, i) => east[location] * squeeze + 1e-11 * i);
  const y = Float64Array.from(locations, (location) => north[location]);
  if (x.some(Number.isNaN) || y.some(Number.isNaN)) return undefined;
  const tree = new Flatbush(locations.length);
  for (let i = 0; i < locations.length; i++) tree.add(x[i], y[i]);
  tree.finish();
  return { tree, x, y };
}
