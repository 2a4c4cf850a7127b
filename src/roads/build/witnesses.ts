import { Frontier } from '../frontier.js';
import type { ArcLists } from './arc-lists.js';

/** Finds the shortcuts that taking a state out of the graph calls for: its paths that no other path is as good as. */
export class Witnesses {
  /** The shortcuts found last, each as a position in the state's inward list and one in its outward list. */
  readonly pairs: number[] = [];
  count = 0;
  private readonly frontier: Frontier;
  /** By state: the weight of the path to it that is to be matched, or -1. */
  private readonly toMatch: Float64Array;
  /** By target: its lightest arc in, other than from the state that is taken out. */
  private readonly lastStep: Float64Array;

  constructor(
    private readonly outward: ArcLists,
    private readonly inward: ArcLists,
  ) {
    this.frontier = new Frontier(outward.first.length);
    this.toMatch = new Float64Array(outward.first.length).fill(-1);
    this.lastStep = new Float64Array(outward.first.length);
  }

  /** A search that is cut short at `mostSettled` costs a needless shortcut, never a wrong answer. */
  findShortcuts(state: number, mostSettled: number): void {
    const { outward, inward, toMatch, pairs } = this;
    const firstOut = outward.first[state];
    const endOut = firstOut + outward.size[state];
    this.count = 0;
    for (let out = firstOut; out < endOut; out++) this.noteLastStep(outward.other[out], state);
    for (let into = inward.first[state], end = into + inward.size[state]; into < end; into++) {
      const source = inward.other[into];
      for (let out = firstOut; out < endOut; out++) {
        if (outward.other[out] !== source) toMatch[outward.other[out]] = inward.weight[into] + outward.weight[out];
      }
      if (outward.size[source] > 1) this.search(source, state, mostSettled);
      for (let out = firstOut; out < endOut; out++) {
        if (toMatch[outward.other[out]] < 0) continue;
        toMatch[outward.other[out]] = -1;
        pairs[2 * this.count] = into - inward.first[state];
        pairs[2 * this.count++ + 1] = out - firstOut;
      }
    }
  }

  private noteLastStep(target: number, avoided: number): void {
    const { first, size, other, weight } = this.inward;
    let least = Infinity;
    for (let arc = first[target], end = arc + size[target]; arc < end; arc++) {
      if (other[arc] !== avoided && weight[arc] < least) least = weight[arc];
    }
    this.lastStep[target] = least;
  }

  /** Strikes off each target that it can reach in time without passing `avoided`. */
  private search(source: number, avoided: number, mostSettled: number): void {
    const { frontier, toMatch } = this;
    const { first, size, other, weight } = this.outward;
    frontier.clear();
    frontier.lower(source, 0);
    let reach = this.reachFor(avoided);
    for (let settled = 0; settled < mostSettled && frontier.least <= reach; settled++) {
      const state = frontier.settle();
      const base = frontier.weight[state];
      for (let arc = first[state], end = arc + size[state]; arc < end; arc++) {
        const next = other[arc];
        const sum = base + weight[arc];
        if (sum <= toMatch[next]) {
          toMatch[next] = -1;
          reach = this.reachFor(avoided);
        }
        if (sum <= reach && sum < frontier.weight[next] && next !== avoided) frontier.lower(next, sum);
      }
    }
  }

  /** The furthest that a state can be and still be the last before some target. Negative once none is left. */
  private reachFor(avoided: number): number {
    const { first, size, other } = this.outward;
    let reach = -1;
    for (let arc = first[avoided], end = arc + size[avoided]; arc < end; arc++) {
      reach = Math.max(reach, this.toMatch[other[arc]] - this.lastStep[other[arc]]);
    }
    return reach;
  }
}
