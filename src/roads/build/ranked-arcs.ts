import { withRoom } from '../../base/typed-arrays.js';
import { NONE } from '../../engine/problem.js';
import type { Shortcuts } from '../network.js';
import type { ArcLists } from './arc-lists.js';

/** More than a road network comes to, so the arrays seldom grow. */
const ARCS_PER_STATE = 6;

/** One half of a hierarchy, written down a rank at a time. */
export class RankedArcs {
  private readonly start: Int32Array;
  private other: Int32Array;
  private weight: Float64Array;
  private middle: Int32Array;
  private ranks = 0;

  constructor(states: number) {
    this.start = new Int32Array(states + 1);
    this.other = new Int32Array(ARCS_PER_STATE * states);
    this.weight = new Float64Array(ARCS_PER_STATE * states);
    this.middle = new Int32Array(ARCS_PER_STATE * states);
  }

  /** The state's list becomes that of the next rank. */
  add(lists: ArcLists, state: number): void {
    const first = this.start[this.ranks];
    const end = (this.start[++this.ranks] = first + lists.size[state]);
    this.other = withRoom(this.other, end);
    this.weight = withRoom(this.weight, end);
    this.middle = withRoom(this.middle, end);
    for (let at = first, arc = lists.first[state]; at < end; at++, arc++) {
      this.other[at] = lists.other[arc];
      this.weight[at] = lists.weight[arc];
      this.middle[at] = lists.middle[arc];
    }
  }

  /** Replaces states by their ranks. */
  finish(rankOf: Int32Array): Shortcuts {
    const { start, other, weight, middle } = this;
    const count = start[this.ranks];
    for (let arc = 0; arc < count; arc++) {
      other[arc] = rankOf[other[arc]];
      if (middle[arc] !== NONE) middle[arc] = rankOf[middle[arc]];
    }
    return {
      start,
      other: other.subarray(0, count),
      weight: weight.subarray(0, count),
      middle: middle.subarray(0, count),
    };
  }
}
