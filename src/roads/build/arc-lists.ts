import { withRoom } from '../../base/typed-arrays.js';
import { NONE } from '../../engine/problem.js';
import type { Shortcuts } from '../network.js';

const FIRST_ROOM = 4;

/** A list of arcs for each state, all in one pool. A list that outgrows its place moves to the end. */
export class ArcLists {
  /** By state. */
  readonly first: Int32Array;
  readonly size: Int32Array;
  private readonly room: Int32Array;
  /** By arc. */
  other: Int32Array;
  weight: Float64Array;
  /** How many turns it stands for. */
  hops: Int32Array;
  private middle: Int32Array;
  private end: number;

  constructor(states: number) {
    this.first = Int32Array.from({ length: states }, (_, state) => state * FIRST_ROOM);
    this.size = new Int32Array(states);
    this.room = new Int32Array(states).fill(FIRST_ROOM);
    this.end = states * FIRST_ROOM;
    this.other = new Int32Array(this.end);
    this.weight = new Float64Array(this.end);
    this.hops = new Int32Array(this.end);
    this.middle = new Int32Array(this.end);
  }

  /** Does nothing if there is such an arc already that is no heavier. */
  put(state: number, other: number, weight: number, middle: number, hops: number): void {
    let arc = this.find(state, other);
    if (arc !== NONE && this.weight[arc] <= weight) return;
    if (arc === NONE) {
      if (this.size[state] === this.room[state]) this.relocate(state);
      arc = this.first[state] + this.size[state]++;
    }
    this.other[arc] = other;
    this.weight[arc] = weight;
    this.middle[arc] = middle;
    this.hops[arc] = hops;
  }

  remove(state: number, other: number): void {
    const arc = this.find(state, other);
    this.copy(this.first[state] + --this.size[state], arc);
  }

  /** All the lists, with states replaced by their ranks. */
  byRank(stateAt: Int32Array, rankOf: Int32Array): Shortcuts {
    const start = new Int32Array(stateAt.length + 1);
    stateAt.forEach((state, rank) => (start[rank + 1] = start[rank] + this.size[state]));
    const count = start[stateAt.length];
    const [other, weight, middle] = [new Int32Array(count), new Float64Array(count), new Int32Array(count)];
    stateAt.forEach((state, rank) => {
      for (let arc = this.first[state], at = start[rank]; at < start[rank + 1]; arc++, at++) {
        other[at] = rankOf[this.other[arc]];
        weight[at] = this.weight[arc];
        middle[at] = this.middle[arc] === NONE ? NONE : rankOf[this.middle[arc]];
      }
    });
    return { start, other, weight, middle };
  }

  private find(state: number, other: number): number {
    for (let arc = this.first[state], end = arc + this.size[state]; arc < end; arc++) {
      if (this.other[arc] === other) return arc;
    }
    return NONE;
  }

  private relocate(state: number): void {
    const place = this.end;
    this.end += this.room[state] *= 2;
    this.other = withRoom(this.other, this.end);
    this.weight = withRoom(this.weight, this.end);
    this.middle = withRoom(this.middle, this.end);
    this.hops = withRoom(this.hops, this.end);
    for (let i = 0; i < this.size[state]; i++) this.copy(this.first[state] + i, place + i);
    this.first[state] = place;
  }

  private copy(from: number, to: number): void {
    this.other[to] = this.other[from];
    this.weight[to] = this.weight[from];
    this.middle[to] = this.middle[from];
    this.hops[to] = this.hops[from];
  }
}
