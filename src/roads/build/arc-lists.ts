import { withRoom } from '../../base/typed-arrays.js';
import { NONE } from '../../engine/problem.js';

const FIRST_ROOM = 4;
/** How much larger the pool is than its lists need: at first, and at the least once they have closed up. */
const SLACK = 1.3;
const LEAST_SLACK = 1.05;

/**
 * A list of arcs for each state, all in one pool. A list that outgrows its place moves to the end, and
 * when the pool is full all close up. So an arc's index holds only until the next `put`.
 */
export class ArcLists {
  /** By state. */
  readonly first: Int32Array;
  readonly size: Int32Array;
  private readonly room: Int32Array;
  /** By arc. */
  other: Int32Array;
  weight: Float64Array;
  middle: Int32Array;
  private end: number;

  constructor(states: number) {
    this.first = Int32Array.from({ length: states }, (_, state) => state * FIRST_ROOM);
    this.size = new Int32Array(states);
    this.room = new Int32Array(states).fill(FIRST_ROOM);
    this.end = states * FIRST_ROOM;
    const length = Math.ceil(SLACK * this.end);
    this.other = new Int32Array(length);
    this.weight = new Float64Array(length);
    this.middle = new Int32Array(length);
  }

  /** Does nothing if there is such an arc already that is no heavier. */
  put(state: number, other: number, weight: number, middle: number): void {
    let arc = this.find(state, other);
    if (arc !== NONE && this.weight[arc] <= weight) return;
    if (arc === NONE) {
      if (this.size[state] === this.room[state]) this.relocate(state);
      arc = this.first[state] + this.size[state]++;
    }
    this.other[arc] = other;
    this.weight[arc] = weight;
    this.middle[arc] = middle;
  }

  remove(state: number, other: number): void {
    const arc = this.find(state, other);
    this.copy(this.first[state] + --this.size[state], arc);
  }

  /** Gives up the state's list for good. */
  vacate(state: number): void {
    this.size[state] = this.room[state] = 0;
  }

  private find(state: number, other: number): number {
    for (let arc = this.first[state], end = arc + this.size[state]; arc < end; arc++) {
      if (this.other[arc] === other) return arc;
    }
    return NONE;
  }

  private relocate(state: number): void {
    const room = 2 * this.room[state];
    if (this.end + room > this.other.length) this.closeUp(room);
    this.moveToEnd(state, room);
  }

  private closeUp(wanted: number): void {
    const { first, room } = this;
    // Every place begins at a multiple of the least room.
    const stateAt = new Int32Array(this.end / FIRST_ROOM).fill(NONE);
    for (let state = 0; state < first.length; state++) if (room[state] > 0) stateAt[first[state] / FIRST_ROOM] = state;
    this.end = 0;
    for (const state of stateAt) if (state !== NONE) this.moveToEnd(state, room[state]);
    const length = Math.ceil(LEAST_SLACK * this.end) + wanted;
    this.other = withRoom(this.other, length);
    this.weight = withRoom(this.weight, length);
    this.middle = withRoom(this.middle, length);
  }

  private moveToEnd(state: number, room: number): void {
    for (let i = 0; i < this.size[state]; i++) this.copy(this.first[state] + i, this.end + i);
    this.first[state] = this.end;
    this.end += this.room[state] = room;
  }

  private copy(from: number, to: number): void {
    this.other[to] = this.other[from];
    this.weight[to] = this.weight[from];
    this.middle[to] = this.middle[from];
  }
}
