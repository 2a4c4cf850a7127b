import { NONE } from '../../engine/problem.js';
import type { Shortcuts } from '../network.js';
import type { Climb } from './climb.js';
import type { Anchored, SearchGraph, Seed } from './graph.js';

export interface Path {
  readonly weight: number;
  readonly edges: readonly number[];
  /** How far along the first edge it begins, and along the last one it ends. */
  readonly firstShare: number;
  readonly lastShare: number;
}

/** Finds the best path between two places, by climbing from both until they meet. */
export class PathFinder {
  constructor(private readonly graph: SearchGraph) {}

  /** There is always one, as both are in the main connected part. */
  find(from: Anchored, to: Anchored): Path {
    const { graph } = this;
    const { outward, inward } = graph;
    const [departures, arrivals] = [graph.departures(from.anchors), graph.arrivals(to.anchors)];
    const direct = this.directPath(from, to);
    outward.begin(departures);
    inward.begin(arrivals);
    const summit = this.meet(direct?.weight ?? Infinity);
    if (direct && summit === NONE) return direct;

    const ranks = [...trail(outward, summit).reverse(), ...trail(inward, summit).slice(1)];
    const first = this.seedAt(departures, ranks[0]).anchor;
    const last = this.seedAt(arrivals, ranks[ranks.length - 1]).anchor;
    const edges = [first.edge, graph.edgeOf(graph.network.hierarchy.stateAt[ranks[0]])];
    for (let i = 1; i < ranks.length; i++) this.unpack(ranks[i - 1], ranks[i], edges);
    const weight = outward.frontier.weight[summit] + inward.frontier.weight[summit];
    return { weight, edges, firstShare: first.share, lastShare: last.share };
  }

  private directPath(from: Anchored, to: Anchored): Path | undefined {
    let best: Path | undefined;
    for (const first of from.anchors) {
      for (const last of to.anchors.filter(({ edge }) => edge === first.edge)) {
        const weight = this.graph.passed(last) - this.graph.passed(first);
        if (weight < 0 || weight >= (best?.weight ?? Infinity)) continue;
        best = { weight, edges: [first.edge], firstShare: first.share, lastShare: Math.max(first.share, last.share) };
      }
    }
    return best;
  }

  /** The highest rank on the best path, or NONE if no path is lighter than `bound`. */
  private meet(bound: number): number {
    const { outward, inward } = this.graph;
    let summit = NONE;
    while (Math.min(outward.frontier.least, inward.frontier.least) < bound) {
      const rank = (outward.frontier.least < inward.frontier.least ? outward : inward).step();
      const weight = rank === NONE ? Infinity : outward.frontier.weight[rank] + inward.frontier.weight[rank];
      if (weight >= bound) continue;
      bound = weight;
      summit = rank;
    }
    return summit;
  }

  private seedAt(seeds: readonly Seed[], rank: number): Seed {
    const state = this.graph.network.hierarchy.stateAt[rank];
    return seeds.filter((seed) => seed.state === state).reduce((a, b) => (b.weight < a.weight ? b : a));
  }

  /** Adds the edges that an arc stands for, after the first. It goes no deeper than the hierarchy is high. */
  private unpack(from: number, to: number, edges: number[]): void {
    const { up, down, stateAt } = this.graph.network.hierarchy;
    const middle = from < to ? middleOf(up, from, to) : middleOf(down, to, from);
    if (middle === NONE) edges.push(this.graph.edgeOf(stateAt[to]));
    else {
      this.unpack(from, middle, edges);
      this.unpack(middle, to, edges);
    }
  }
}

/** The ranks from this one down to a seed. */
function trail({ parent }: Climb, rank: number): number[] {
  const ranks: number[] = [];
  for (; rank !== NONE; rank = parent[rank]) ranks.push(rank);
  return ranks;
}

function middleOf({ start, other, middle }: Shortcuts, lower: number, higher: number): number {
  return middle[other.indexOf(higher, start[lower])];
}
