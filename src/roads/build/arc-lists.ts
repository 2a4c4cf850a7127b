import { remembered } from '../../base/memo.js';
import { withRoom } from '../../base/typed-arrays.js';
import { NONE } from '../../engine/problem.js';

const FIRST_ROOM = 4;

/** A list of arcs for each state, all in one pool. A list that outgrows its place moves to one twice as large. */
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
  middle: Int32Array;
  private end: number;
  /** The places that lists have left, by their room. */
  private readonly vacant = new Map<number, number[]>();

  constructor(states: number) {
    this.first = Int32Array.from({ length: states }, (_, state) => state * FIRST_ROOM);
    this.size = new Int32Array(states);
    this.room = new Int32Array(states).fill(FIRST_ROOM);
    this.end = states * FIRST_ROOM;
    // Pages that are never written cost no memory, and growing would hold two copies at once.
    const length = 2 * this.end;
    this.other = new Int32Array(length);
    this.weight = new Float64Array(length);
    this.hops = new Int32Array(length);
    this.middle = new Int32Array(length);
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

  /** Lets another list have the state's place. */
  vacate(state: number): void {
    if (this.room[state] > FIRST_ROOM) remembered(this.vacant, this.room[state], () => []).push(this.first[state]);
  }

  private find(state: number, other: number): number {
    for (let arc = this.first[state], end = arc + this.size[state]; arc < end; arc++) {
      if (this.other[arc] === other) return arc;
    }
    return NONE;
  }

  private relocate(state: number): void {
    this.vacate(state);
    const room = (this.room[state] *= 2);
    const place = this.vacant.get(room)?.pop() ?? this.extend(room);
    for (let i = 0; i < this.size[state]; i++) this.copy(this.first[state] + i, place + i);
    this.first[state] = place;
  }

  /** Returns where the new room begins. */
  private extend(room: number): number {
    this.end += room;
    this.other = withRoom(this.other, this.end);
    this.weight = withRoom(this.weight, this.end);
    this.middle = withRoom(this.middle, this.end);
    this.hops = withRoom(this.hops, this.end);
    return this.end - room;
  }

  private copy(from: number, to: number): void {
    this.other[to] = this.other[from];
    this.weight[to] = this.weight[from];
    this.middle[to] = this.middle[from];
    this.hops[to] = this.hops[from];
  }
}
