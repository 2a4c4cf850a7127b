import type { Layout } from '../layout/layout.js';
import type { Chains } from './chains.js';
import type { Tour } from './tour.js';

// A node's record. Each quantity is a cost followed by a time, and the cheaper of two that cost the same is the quicker.
/** The legs to the next node: from direction `r` to direction `s` at `4 r + 2 s`. */
const LEGS = 0;
/** How much more the best way from the tour's start takes if it ends in direction 1 than in 0; and the same to its end. */
const HITHER = 8;
const ONWARD = 10;
const DIRECTION = 12;
const RECORD = 13;

/**
 * Keeps the nodes that have a choice of direction facing the way that is best for their tour's order. That is a shortest
 * path through two states a node. Only the difference between the two is kept, so a change dies out after a few nodes.
 */
export class Directions {
  /** By node: its place in the direction that it does not face. The one that it faces is in the chains. */
  readonly otherPlace: Int32Array;
  /** Set by `time`: what a tour takes longer before the stop and after it, counting the leg that the stop replaces as 0. */
  inward = 0;
  outward = 0;
  private readonly records: Float64Array;
  private readonly committed: Float64Array;
  private readonly changed: Int32Array;
  private readonly isChanged: Uint8Array;
  private changedCount = 0;
  /** Set by `lesser`. */
  private cost = 0;
  private duration = 0;

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
  ) {
    const nodes = layout.hasDirections ? chains.place.length : 0;
    this.otherPlace = layout.hasDirections ? chains.place.slice() : chains.place;
    if (layout.hasDirections) this.otherPlace.set(layout.otherPlaceOf);
    this.records = new Float64Array(nodes * RECORD);
    this.committed = new Float64Array(nodes * RECORD);
    this.changed = new Int32Array(nodes);
    this.isChanged = new Uint8Array(nodes);
  }

  /**
   * What a stop adds to the tour's length after a node, once every direction has been chosen afresh. Infinity if that is
   * not under the limit, which mostly takes only half the legs to tell.
   */
  detour(tour: Tour, after: number, node: number, limit: number): number {
    const { place, next, legCost } = this.chains;
    const before = next[after];
    const leastOnward = Math.min(0, this.regret(before, ONWARD));
    const most = limit + legCost[after];
    let least = most;
    for (let here = place[node], other = this.otherPlace[node]; ; here = other) {
      const inward = this.lengthTo(tour, after, here);
      if (inward + leastOnward < least) least = Math.min(least, inward + this.lengthFrom(tour, here, before));
      if (here === other) return least < most ? least - legCost[after] : Infinity;
    }
  }

  /** Sets `inward` and `outward` for the same directions, before the tour's rate. */
  time(tour: Tour, after: number, node: number): void {
    const before = this.chains.next[after];
    let least = Infinity;
    for (let direction = 0; direction < 2; direction++) {
      const here = this.placeOf(node, direction);
      this.reach(tour, after, here, true);
      const { cost, duration } = this;
      this.reach(tour, before, here, false);
      if (!isLess(cost + this.cost, duration + this.duration, least, this.inward + this.outward)) continue;
      least = cost + this.cost;
      this.inward = duration;
      this.outward = this.duration;
    }
  }

  /** Chooses afresh, and corrects the legs, after those from `first` up to `last` have been made. */
  reconsider(tour: Tour, first: number, last: number): void {
    const { next, previous } = this.chains;
    for (let node = first; node !== last; node = next[node]) this.readLegs(tour, node);
    for (let node = first, isPast = false; node !== tour.end; node = next[node]) {
      isPast ||= next[node] === last;
      if (!this.lookBack(node) && isPast) break;
    }
    let from = previous[last];
    for (let isPast = false; from !== tour.start; from = previous[from]) {
      isPast ||= from === first;
      if (!this.lookAhead(from) && isPast) break;
    }
    for (let node = from, isPast = false; node !== tour.end; node = next[node]) {
      isPast ||= next[node] === last;
      if (!this.chooseNext(tour, node) && isPast) break;
    }
  }

  commit(): void {
    while (this.changedCount > 0) this.copy(this.changed[--this.changedCount], this.records, this.committed);
  }

  rollBack(): void {
    while (this.changedCount > 0) {
      const node = this.changed[--this.changedCount];
      this.face(node, this.committed[node * RECORD + DIRECTION]);
      this.copy(node, this.committed, this.records);
    }
  }

  private lengthTo(tour: Tour, from: number, here: number): number {
    const costs = this.layout.costsOf(tour);
    const faced = this.chains.place[from];
    const other = this.otherPlace[from];
    const length = costs.into(here, faced);
    return other === faced ? length : Math.min(length, this.regret(from, HITHER) + costs.into(here, other));
  }

  private lengthFrom(tour: Tour, here: number, to: number): number {
    const costs = this.layout.costsOf(tour);
    const faced = this.chains.place[to];
    const other = this.otherPlace[to];
    const length = costs.between(here, faced);
    return other === faced ? length : Math.min(length, this.regret(to, ONWARD) + costs.between(here, other));
  }

  /** The same two with their times: from a neighbour to a place, or from the place to the neighbour. */
  private reach(tour: Tour, neighbour: number, here: number, isInward: boolean): void {
    const costs = this.layout.costsOf(tour);
    const times = this.layout.timesOf(tour);
    const faced = this.chains.place[neighbour];
    const other = this.otherPlace[neighbour];
    const side = isInward ? HITHER : ONWARD;
    this.lesser(
      isInward ? costs.into(here, faced) : costs.between(here, faced),
      isInward ? times.into(here, faced) : times.between(here, faced),
      this.regret(neighbour, side) + (isInward ? costs.into(here, other) : costs.between(here, other)),
      this.regret(neighbour, side + 1) + (isInward ? times.into(here, other) : times.between(here, other)),
    );
  }

  /** What turning a node round adds on one side of it. It may be negative, but the two sides and their legs never are. */
  private regret(node: number, field: number): number {
    return this.records[node * RECORD + field] * (1 - 2 * this.records[node * RECORD + DIRECTION]);
  }

  private placeOf(node: number, direction: number): number {
    return this.records[node * RECORD + DIRECTION] === direction ? this.chains.place[node] : this.otherPlace[node];
  }

  private readLegs(tour: Tour, node: number): void {
    const { layout, records } = this;
    const to = this.chains.next[node];
    this.note(node);
    for (let leg = 0; leg < 4; leg++) {
      const origin = this.placeOf(node, leg >> 1);
      const destination = this.placeOf(to, leg & 1);
      const at = node * RECORD + LEGS + 2 * leg;
      records[at] = layout.costsOf(tour).between(origin, destination);
      records[at + 1] = layout.isTimed ? layout.timesOf(tour).between(origin, destination) : 0;
    }
  }

  /** Works out `HITHER` of the node after this one. Returns whether it changed. */
  private lookBack(node: number): boolean {
    const at = node * RECORD;
    this.lesserLeg(at + LEGS, at + LEGS + 4, at + HITHER);
    const { cost, duration } = this;
    this.lesserLeg(at + LEGS + 2, at + LEGS + 6, at + HITHER);
    return this.store(this.chains.next[node], HITHER, this.cost - cost, this.duration - duration);
  }

  /** Works out the node's `ONWARD`. Returns whether it changed. */
  private lookAhead(node: number): boolean {
    const at = node * RECORD;
    const onward = this.chains.next[node] * RECORD + ONWARD;
    this.lesserLeg(at + LEGS, at + LEGS + 2, onward);
    const { cost, duration } = this;
    this.lesserLeg(at + LEGS + 4, at + LEGS + 6, onward);
    return this.store(node, ONWARD, this.cost - cost, this.duration - duration);
  }

  /** Faces the node after this one, and sets the leg to it. Returns whether it turned. */
  private chooseNext(tour: Tour, node: number): boolean {
    const { records, chains } = this;
    const to = chains.next[node];
    const legs = node * RECORD + LEGS + 4 * records[node * RECORD + DIRECTION];
    const direction = this.lesserLeg(legs, legs + 2, to * RECORD + ONWARD);
    chains.setLeg(tour, node, records[legs + 2 * direction], records[legs + 2 * direction + 1]);
    if (direction === records[to * RECORD + DIRECTION]) return false;
    this.note(to);
    this.face(to, direction);
    return true;
  }

  /** Of two legs, by where they stand in the records. The second bears a difference too. */
  private lesserLeg(first: number, second: number, difference: number): number {
    const { records } = this;
    return this.lesser(
      records[first],
      records[first + 1],
      records[second] + records[difference],
      records[second + 1] + records[difference + 1],
    );
  }

  /** Keeps the lesser of two, and returns 0 or 1 for which. */
  private lesser(cost: number, duration: number, otherCost: number, otherDuration: number): number {
    const isOther = isLess(otherCost, otherDuration, cost, duration);
    this.cost = isOther ? otherCost : cost;
    this.duration = isOther ? otherDuration : duration;
    return isOther ? 1 : 0;
  }

  private store(node: number, field: number, cost: number, duration: number): boolean {
    const { records } = this;
    const at = node * RECORD + field;
    if (records[at] === cost && records[at + 1] === duration) return false;
    this.note(node);
    records[at] = cost;
    records[at + 1] = duration;
    return true;
  }

  private face(node: number, direction: number): void {
    const { records, otherPlace } = this;
    const { place } = this.chains;
    if (records[node * RECORD + DIRECTION] === direction) return;
    records[node * RECORD + DIRECTION] = direction;
    const faced = place[node];
    place[node] = otherPlace[node];
    otherPlace[node] = faced;
  }

  private note(node: number): void {
    if (this.isChanged[node] === 1) return;
    this.isChanged[node] = 1;
    this.changed[this.changedCount++] = node;
  }

  private copy(node: number, from: Float64Array, to: Float64Array): void {
    this.isChanged[node] = 0;
    for (let at = node * RECORD; at < (node + 1) * RECORD; at++) to[at] = from[at];
  }
}

function isLess(cost: number, duration: number, otherCost: number, otherDuration: number): boolean {
  return cost < otherCost || (cost === otherCost && duration < otherDuration);
}
