import { Frontier } from '../frontier.js';
import type { ArcLists } from './arc-lists.js';

/** A search that is cut short costs a needless shortcut, never a wrong answer. */
const MOST_SETTLED = 300;

/** Finds the shortcuts that taking a state out of the graph calls for: its paths that no other path is as good as. */
export class Witnesses {
  /** The shortcuts found last, each as an arc into the state and an arc out of it. */
  readonly pairs: number[] = [];
  count = 0;
  private readonly frontier: Frontier;
  /** By state: the weight of the path to it that is to be matched, or -1. */
  private readonly toMatch: Float64Array;

  constructor(
    private readonly outward: ArcLists,
    private readonly inward: ArcLists,
  ) {
    this.frontier = new Frontier(outward.first.length);
    this.toMatch = new Float64Array(outward.first.length).fill(-1);
  }

  findShortcuts(state: number): void {
    const { outward, inward, toMatch, pairs } = this;
    const firstOut = outward.first[state];
    const endOut = firstOut + outward.size[state];
    this.count = 0;
    for (let into = inward.first[state], end = into + inward.size[state]; into < end; into++) {
      const source = inward.other[into];
      let open = 0;
      for (let out = firstOut; out < endOut; out++) {
        const target = outward.other[out];
        // A target with no other way in can have no witness.
        if (target === source || inward.size[target] === 1) continue;
        toMatch[target] = inward.weight[into] + outward.weight[out];
        open++;
      }
      if (open > 0 && outward.size[source] > 1) this.search(source, state, open);
      for (let out = firstOut; out < endOut; out++) {
        const target = outward.other[out];
        if (toMatch[target] >= 0 || (target !== source && inward.size[target] === 1)) {
          pairs[2 * this.count] = into;
          pairs[2 * this.count++ + 1] = out;
        }
        toMatch[target] = -1;
      }
    }
  }

  /** Strikes off each of the `open` targets that it can reach in time without passing `avoided`. */
  private search(source: number, avoided: number, open: number): void {
    const { frontier, toMatch } = this;
    const { first, size, other, weight } = this.outward;
    frontier.clear();
    frontier.lower(source, 0);
    let bound = this.boundFor(avoided);
    for (let settled = 0; settled < MOST_SETTLED && frontier.least < bound; settled++) {
      const state = frontier.settle();
      const base = frontier.weight[state];
      for (let arc = first[state], end = arc + size[state]; arc < end; arc++) {
        const next = other[arc];
        const sum = base + weight[arc];
        if (sum > bound || sum >= frontier.weight[next] || next === avoided) continue;
        frontier.lower(next, sum);
        if (sum > toMatch[next]) continue;
        toMatch[next] = -1;
        if (--open === 0) return;
        bound = this.boundFor(avoided);
      }
    }
  }

  private boundFor(avoided: number): number {
    const { first, size, other } = this.outward;
    let bound = 0;
    for (let arc = first[avoided], end = arc + size[avoided]; arc < end; arc++) {
      bound = Math.max(bound, this.toMatch[other[arc]]);
    }
    return bound;
  }
}
