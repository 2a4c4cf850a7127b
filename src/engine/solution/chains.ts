import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Tour } from './tour.js';

/** Subtracting a leg this many times longer than what remains would leave too few good digits. */
const DWARFING = 4096;

/**
 * The order of the nodes on every tour, as doubly linked lists, with the leg from each node to the next. A second
 * copy holds the committed state, so a change is kept or undone by copying just the nodes that it reached.
 */
export class Chains {
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** NONE for a node that is on no tour. */
  readonly tourOf: Int32Array;
  /** The last reload at or before the node, else its tour's start. Off the tours, a trip that has no room. */
  readonly tripOf: Int32Array;
  readonly place: Int32Array;
  /** Before the tour's rate. */
  readonly legCost: Float64Array;
  readonly legTime: Float64Array;

  private readonly committedNext: Int32Array;
  private readonly committedPrevious: Int32Array;
  private readonly committedTour: Int32Array;
  private readonly committedTrip: Int32Array;
  private readonly committedLegCost: Float64Array;
  private readonly committedLegTime: Float64Array;
  private readonly changed: Int32Array;
  private readonly isChanged: Uint8Array;
  private changedCount = 0;
  private readonly noTrip: number;

  constructor(
    private readonly layout: Layout,
    tours: readonly Tour[],
  ) {
    this.noTrip = layout.placeOf.length + 2 * tours.length;
    const size = this.noTrip + 1;
    this.next = new Int32Array(size).fill(NONE);
    this.previous = new Int32Array(size).fill(NONE);
    this.tourOf = new Int32Array(size).fill(NONE);
    this.tripOf = new Int32Array(size).fill(this.noTrip);
    this.place = new Int32Array(size);
    this.place.set(layout.placeOf);
    for (const { index, start, end, profile } of tours) {
      this.next[start] = end;
      this.previous[end] = start;
      this.tourOf[start] = this.tourOf[end] = index;
      this.tripOf[start] = start;
      this.place[start] = profile.start.place;
      this.place[end] = profile.end.place;
    }
    this.legCost = new Float64Array(size);
    this.legTime = new Float64Array(size);
    this.committedNext = this.next.slice();
    this.committedPrevious = this.previous.slice();
    this.committedTour = this.tourOf.slice();
    this.committedTrip = this.tripOf.slice();
    this.committedLegCost = new Float64Array(size);
    this.committedLegTime = new Float64Array(size);
    this.changed = new Int32Array(size);
    this.isChanged = new Uint8Array(size);
  }

  link(tour: Tour, node: number, after: number): void {
    const { legCost } = this;
    const before = this.next[after];
    const removed = legCost[after];
    this.tourOf[node] = tour.index;
    this.tripOf[node] = this.tripOf[after];
    tour.size++;
    this.join(tour, after, node);
    this.join(tour, node, before);
    tour.length += legCost[after] + legCost[node] - removed;
    if (!(removed <= DWARFING * tour.length)) this.measure(tour);
  }

  unlink(tour: Tour, node: number): void {
    const { legCost } = this;
    const after = this.previous[node];
    const removed = legCost[after] + legCost[node];
    this.note(node);
    this.tourOf[node] = NONE;
    this.tripOf[node] = this.noTrip;
    tour.size--;
    this.join(tour, after, this.next[node]);
    if (tour.isIdle) legCost[after] = this.legTime[after] = 0;
    tour.length += legCost[after] - removed;
    if (!(removed <= DWARFING * tour.length)) this.measure(tour);
  }

  /** Makes one node follow another. The tour's length is the caller's to update. */
  join(tour: Tour, from: number, to: number): void {
    const { place, layout } = this;
    this.note(from);
    this.note(to);
    this.next[from] = to;
    this.previous[to] = from;
    this.legCost[from] = layout.costsOf(tour).between(place[from], place[to]);
    if (layout.isTimed) this.legTime[from] = layout.timesOf(tour).between(place[from], place[to]) * tour.timeRate;
  }

  /** Corrects the leg from a node, after a stop at one of its ends has turned round. */
  setLeg(tour: Tour, from: number, cost: number, time: number): void {
    this.note(from);
    tour.length += cost - this.legCost[from];
    this.legCost[from] = cost;
    this.legTime[from] = time * tour.timeRate;
  }

  setTrip(node: number, trip: number): void {
    this.note(node);
    this.tripOf[node] = trip;
  }

  measure(tour: Tour): void {
    let length = 0;
    for (let node = tour.start; node !== tour.end; node = this.next[node]) length += this.legCost[node];
    tour.length = length;
  }

  commit(): void {
    while (this.changedCount > 0) {
      const node = this.changed[--this.changedCount];
      this.isChanged[node] = 0;
      this.committedNext[node] = this.next[node];
      this.committedPrevious[node] = this.previous[node];
      this.committedTour[node] = this.tourOf[node];
      this.committedTrip[node] = this.tripOf[node];
      this.committedLegCost[node] = this.legCost[node];
      this.committedLegTime[node] = this.legTime[node];
    }
  }

  rollBack(): void {
    while (this.changedCount > 0) {
      const node = this.changed[--this.changedCount];
      this.isChanged[node] = 0;
      this.next[node] = this.committedNext[node];
      this.previous[node] = this.committedPrevious[node];
      this.tourOf[node] = this.committedTour[node];
      this.tripOf[node] = this.committedTrip[node];
      this.legCost[node] = this.committedLegCost[node];
      this.legTime[node] = this.committedLegTime[node];
    }
  }

  private note(node: number): void {
    if (this.isChanged[node] === 1) return;
    this.isChanged[node] = 1;
    this.changed[this.changedCount++] = node;
  }
}
