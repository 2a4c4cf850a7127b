import type { Layout } from '../layout/layout.js';
import type { Chains } from './chains.js';
import type { Tour } from './tour.js';

/**
 * The stretches that reloads divide tours into. A trip goes by the node that it leaves from: a reload, or its tour's
 * start. Without depots, each tour is one trip.
 */
export class Trips {
  /** By trip: the reload or tour's end that follows it. */
  readonly end: Int32Array;
  /** By trip and tracked dimension: the most that a further job may weigh. Only flat loads lower it. */
  readonly room: Float64Array;
  readonly width: number;
  /** The trips changed since the last commit. Some may no longer exist. */
  readonly touched: Int32Array;
  touchedCount = 0;
  readonly isTouched: Uint8Array;
  private readonly committedEnd: Int32Array;
  private readonly committedRoom: Float64Array;
  private readonly amount: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
    tours: readonly Tour[],
  ) {
    const nodes = chains.next.length;
    this.width = layout.loads.width;
    this.amount = layout.loads.amount;
    this.end = new Int32Array(nodes);
    this.room = new Float64Array(nodes * this.width).fill(-Infinity);
    for (const { start, end, profile } of tours) {
      this.end[start] = end;
      this.room.set(profile.capacity, start * this.width);
    }
    this.committedEnd = this.end.slice();
    this.committedRoom = this.room.slice();
    this.touched = new Int32Array(nodes);
    this.isTouched = new Uint8Array(nodes);
  }

  /** How much more overloaded the job would make the trip, in typical jobs. */
  addedOverload(trip: number, job: number): number {
    const { width, room, amount } = this;
    let sum = 0;
    for (let k = 0; k < width; k++) {
      const excess = amount[job * width + k] - Math.max(0, room[trip * width + k]);
      if (excess > 0) sum += excess * this.layout.loads.perTypicalJob[k];
    }
    return sum;
  }

  overloadOf(tour: Tour): number {
    const { width, room, end } = this;
    let sum = 0;
    for (let trip = tour.start; trip !== tour.end; trip = end[trip]) {
      for (let k = 0; k < width; k++) {
        if (room[trip * width + k] < 0) sum -= room[trip * width + k] * this.layout.loads.perTypicalJob[k];
      }
    }
    return sum;
  }

  /** Takes the job on with a sign of 1, and off with -1. */
  carry(trip: number, job: number, sign: number): void {
    const { width, room, amount } = this;
    this.touch(trip);
    if (!this.layout.hasFlatLoads) return;
    for (let k = 0; k < width; k++) room[trip * width + k] -= sign * amount[job * width + k];
  }

  /** Begins a trip at a reload that has just been linked. */
  split(tour: Tour, reload: number): void {
    const earlier = this.chains.tripOf[reload];
    this.touch(earlier);
    this.touch(reload);
    this.end[reload] = this.end[earlier];
    this.end[earlier] = reload;
    for (let k = 0; k < this.width; k++) this.room[reload * this.width + k] = tour.profile.capacity[k];
    this.chains.setTrip(reload, reload);
    this.handOver(reload, earlier, reload);
  }

  /** Gives the stops of a reload that is about to be unlinked to the trip before it. */
  merge(reload: number): void {
    const earlier = this.chains.tripOf[this.chains.previous[reload]];
    this.touch(earlier);
    this.end[earlier] = this.end[reload];
    this.handOver(reload, reload, earlier);
  }

  /** Whether it has no stop. */
  isEmpty(trip: number): boolean {
    return this.chains.next[trip] === this.end[trip];
  }

  commit(): void {
    this.copyTouched(this.end, this.room, this.committedEnd, this.committedRoom);
  }

  rollBack(): void {
    this.copyTouched(this.committedEnd, this.committedRoom, this.end, this.room);
  }

  private handOver(reload: number, from: number, to: number): void {
    const { chains } = this;
    for (let node = chains.next[reload]; node !== this.end[reload]; node = chains.next[node]) {
      this.carry(from, this.layout.jobOf[node], -1);
      this.carry(to, this.layout.jobOf[node], 1);
      chains.setTrip(node, to);
    }
  }

  private touch(trip: number): void {
    if (this.isTouched[trip] === 1) return;
    this.isTouched[trip] = 1;
    this.touched[this.touchedCount++] = trip;
  }

  private copyTouched(end: Int32Array, room: Float64Array, toEnd: Int32Array, toRoom: Float64Array): void {
    const { width } = this;
    while (this.touchedCount > 0) {
      const trip = this.touched[--this.touchedCount];
      this.isTouched[trip] = 0;
      toEnd[trip] = end[trip];
      for (let at = trip * width; at < (trip + 1) * width; at++) toRoom[at] = room[at];
    }
  }
}
