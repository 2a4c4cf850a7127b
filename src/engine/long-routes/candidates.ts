import type { Layout } from '../layout/layout.js';
import type { Legs } from '../layout/legs.js';

export const CANDIDATES = 5;
/** This many are simply the nearest. The rest lie in directions that those leave out, to bridge between clusters. */
const NEAREST = 3;
/** A city lies in a candidate's direction if it is this much nearer to the candidate. */
const HIDING = 0.8;

/** For each city of a path, the few others that a new leg from it may go to, nearest first. */
export class Candidates {
  readonly cities: Int32Array;
  /** Infinity past a city's last candidate. */
  readonly distances: Float64Array;

  /** `nodes` and `places` are by city. The first and last cities are the path's fixed ends. */
  constructor(
    { neighbours }: Layout,
    private readonly legs: Legs,
    nodes: readonly number[],
    private readonly places: Int32Array,
  ) {
    this.cities = new Int32Array(nodes.length * CANDIDATES);
    this.distances = new Float64Array(nodes.length * CANDIDATES).fill(Infinity);
    const last = nodes.length - 1;
    const cityOf = new Map(nodes.map((node, city) => [node, city]));
    const inner = Array.from({ length: last - 1 }, (_, i) => i + 1);
    this.choose(0, inner);
    this.choose(last, inner);
    for (const city of inner) {
      const list = neighbours.listOf(nodes[city]);
      const near = new Set([0, last]);
      for (let i = list; i < list + neighbours.count; i++) near.add(cityOf.get(neighbours.nodes[i]) ?? 0);
      this.choose(city, [...near]);
    }
  }

  private choose(city: number, others: readonly number[]): void {
    const { legs, places, cities } = this;
    const sorted = others.map((other) => ({ other, distance: legs.between(places[city], places[other]) }));
    const first = city * CANDIDATES;
    let at = first;
    for (const { other, distance } of sorted.sort((a, b) => a.distance - b.distance || 0)) {
      let isHidden = false;
      for (let i = first; i < at && at >= first + NEAREST && !isHidden; i++) {
        // The end of an open route is no distance from anywhere, and so lies in no direction.
        isHidden =
          cities[i] !== places.length - 1 && legs.between(places[cities[i]], places[other]) < HIDING * distance;
      }
      if (isHidden) continue;
      cities[at] = other;
      this.distances[at] = distance;
      if (++at === first + CANDIDATES) return;
    }
  }
}
