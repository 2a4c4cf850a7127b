import Flatbush from 'flatbush';
import type { Metric } from '../problem.js';
import type { Legs } from './legs.js';
import type { Places } from './places.js';

/** Up to this many visits, comparing every two is quicker than a spatial index, unless each takes a path. */
const FEW_VISITS = 2100;
/** More than there can be, and few enough to share a double with 31 bits of distance. */
const CANDIDATES = 2 ** 22;
/** Only the candidates within a radius are sorted. It grows by this factor, a few times, until it holds enough. */
const WIDER = 1.4;
const WIDENINGS = 8;

/** Each visit's nearest other visits, nearest first. A list is worked out when it is first asked for. */
export class Neighbours {
  readonly count: number;
  /** The lists, `count` to a node. */
  readonly nodes: Int32Array;
  /** The visits in order of place, and each one's position among them. */
  private readonly byPlace: Int32Array;
  private readonly rankOf: Int32Array;
  private readonly isKnown: Uint8Array;
  /** For the list being found: the visits to choose from, by rank, and their distances. */
  private readonly candidates: Int32Array;
  private readonly distances: Float32Array;
  /** A distance's bits above a candidate's number, so that sorting needs no callback. */
  private readonly keys: Float64Array;
  /** How far the last list reached. The next is likely to reach about as far. */
  private radius = 0;
  private readonly index: SpatialIndex | undefined;

  constructor(
    visits: Int32Array,
    private readonly placeOf: Int32Array,
    private readonly otherPlaceOf: Int32Array,
    private readonly legs: Legs,
    places: Places,
    wanted: number,
    /** The nodes from here on repeat those before, day by day. Each has its neighbours on its own day. */
    private readonly period: number,
  ) {
    this.count = Math.max(0, Math.min(wanted, visits.length - 1));
    this.nodes = new Int32Array(placeOf.length * this.count);
    this.isKnown = new Uint8Array(placeOf.length);
    this.candidates = new Int32Array(visits.length + 1);
    this.distances = new Float32Array(visits.length + 1);
    this.keys = new Float64Array(visits.length + 1);
    this.byPlace = visits.toSorted((a, b) => placeOf[a] - placeOf[b]);
    this.rankOf = new Int32Array(placeOf.length);
    this.byPlace.forEach((node, rank) => (this.rankOf[node] = rank));
    if (visits.length <= FEW_VISITS && !legs.transits.isDear) return;
    const metrics = legs.transits.terms.flatMap(({ layers }) => layers.map(({ metric }) => metric));
    const locations = this.byPlace.map((node) => places.locations[placeOf[node]]);
    for (const metric of metrics) this.index ??= indexOf(metric, locations);
  }

  /** Where the node's list begins in `nodes`. */
  listOf(node: number): number {
    if (this.isKnown[node] === 1) return node * this.count;
    this.isKnown[node] = 1;
    if (node < this.period) this.find(node);
    else this.repeat(node);
    return node * this.count;
  }

  private repeat(node: number): void {
    const { nodes, count } = this;
    const original = node % this.period;
    const list = this.listOf(original);
    for (let i = 0; i < count; i++) nodes[node * count + i] = nodes[list + i] + node - original;
  }

  private find(node: number): void {
    const { byPlace, candidates, distances, keys, legs, placeOf, count } = this;
    if (count === 0) return;
    const listed = this.listCandidates(this.rankOf[node]);
    const here = placeOf[node];
    for (let i = 0; i < listed; i++) {
      const other = byPlace[candidates[i]];
      const there = placeOf[other];
      const outward = this.otherPlaceOf === placeOf ? legs.between(here, there) : this.shortestTurned(node, other);
      const distance = legs.isSymmetric ? outward : Math.min(outward, legs.into(here, there));
      distances[i] = distance > 0 ? distance : 0;
    }
    const bits = new Uint32Array(distances.buffer);
    let kept = 0;
    for (let widening = 0; kept < count; widening++) {
      const radius = widening < WIDENINGS && listed > 2 * count ? this.radius * WIDER ** (1 + widening) : Infinity;
      kept = 0;
      for (let i = 0; i < listed; i++) if (distances[i] <= radius) keys[kept++] = bits[i] * CANDIDATES + i;
    }
    keys.subarray(0, kept).sort();
    for (let i = 0; i < count; i++) this.nodes[node * count + i] = byPlace[candidates[keys[i] % CANDIDATES]];
    this.radius = distances[keys[count - 1] % CANDIDATES];
  }

  /** The shortest leg from one node to another, whichever way each faces. */
  private shortestTurned(from: number, to: number): number {
    const { legs, placeOf, otherPlaceOf } = this;
    return Math.min(
      legs.between(placeOf[from], placeOf[to]),
      legs.between(placeOf[from], otherPlaceOf[to]),
      legs.between(otherPlaceOf[from], placeOf[to]),
      legs.between(otherPlaceOf[from], otherPlaceOf[to]),
    );
  }

  /** Returns how many there are. */
  private listCandidates(rank: number): number {
    const { candidates, index } = this;
    const visits = this.byPlace.length;
    let listed = 0;
    if (index === undefined) {
      // Outward from the node in order of place, so that nodes at one place get different lists.
      for (let step = 1; listed < visits - 1; step++) {
        if (step <= rank) candidates[listed++] = rank - step;
        if (rank + step < visits) candidates[listed++] = rank + step;
      }
    } else {
      for (const near of index.tree.neighbors(index.x[rank], index.y[rank], this.count + 1)) {
        if (near !== rank) candidates[listed++] = near;
      }
    }
    return listed;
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
