import { NONE } from '../../engine/problem.js';
import { Frontier } from '../frontier.js';
import type { Hierarchy, Shortcuts } from '../network.js';

/** A search that only goes up the hierarchy: with the traffic from a source, or against it from a destination. */
export class Climb {
  readonly frontier: Frontier;
  /** By rank: the one that it was reached from, or NONE for a seed. */
  readonly parent: Int32Array;
  private readonly rankOf: Int32Array;
  private readonly onward: Shortcuts;
  private readonly opposed: Shortcuts;

  constructor({ rankOf, up, down }: Hierarchy, direction: 'outward' | 'inward') {
    this.frontier = new Frontier(rankOf.length);
    this.parent = new Int32Array(rankOf.length);
    this.rankOf = rankOf;
    this.onward = direction === 'outward' ? up : down;
    this.opposed = direction === 'outward' ? down : up;
  }

  begin(seeds: readonly { readonly state: number; readonly weight: number }[]): void {
    const { frontier } = this;
    frontier.clear();
    for (const { state, weight } of seeds) {
      const rank = this.rankOf[state];
      if (weight >= frontier.weight[rank]) continue;
      frontier.lower(rank, weight);
      this.parent[rank] = NONE;
    }
  }

  /** Settles one rank. Returns it, or NONE if it is better reached from above, and so lies on no best path. */
  step(): number {
    const { frontier, parent } = this;
    const rank = frontier.settle();
    if (this.isStalled(rank)) return NONE;
    const { start, other, weight } = this.onward;
    const base = frontier.weight[rank];
    for (let arc = start[rank], end = start[rank + 1]; arc < end; arc++) {
      const sum = base + weight[arc];
      if (sum >= frontier.weight[other[arc]]) continue;
      frontier.lower(other[arc], sum);
      parent[other[arc]] = rank;
    }
    return rank;
  }

  private isStalled(rank: number): boolean {
    const { start, other, weight } = this.opposed;
    const reached = this.frontier.weight;
    const own = reached[rank];
    for (let arc = start[rank], end = start[rank + 1]; arc < end; arc++) {
      if (reached[other[arc]] + weight[arc] < own) return true;
    }
    return false;
  }
}
