import type { Layout } from '../layout/layout.js';
import { mostOf } from '../layout/variants.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { specialised } from '../specialise.js';
import { MOST_SEATS, Seats } from './seats.js';
import type { Shortlist } from './shortlist.js';

/** How many gaps are tried for each block, and how many on one tour in all beyond one a block. */
const EFFORT = { casual: { seats: 3, further: 8 }, thorough: { seats: MOST_SEATS, further: 400 } };

/** Finds places on a tour for all the blocks of a bundle: each in turn at its cheapest gap, and then at the next few. */
export class Usher {
  isThorough = false;
  private readonly layout: Layout;
  private readonly seats: Seats;
  /** The blocks to place, and the node before each: as they now stand, and in the best places so far. */
  private readonly queue: number[] = [];
  private readonly gaps: Int32Array;
  private readonly bestGaps: Int32Array;
  private trialsLeft = 0;
  private costBefore = 0;
  private isExact = false;
  private isChanged = false;

  constructor(
    private readonly solution: Solution,
    private readonly shortlist: Shortlist,
    private readonly random: Random,
  ) {
    this.layout = solution.layout;
    const turns = Math.max(
      0,
      mostOf(this.layout.bundles.blocksOf, ({ length }) => length),
    );
    this.seats = specialised(new Seats(solution, turns));
    this.gaps = new Int32Array(turns);
    this.bestGaps = new Int32Array(turns);
  }

  /** The blocks are of one bundle, and in order of depth. Those of equal depth take their turns at random. */
  begin(blocks: readonly number[]): void {
    const { queue } = this;
    const { depth } = this.layout.bundles;
    queue.length = 0;
    for (let i = 0, peers = 0; i < blocks.length; i++) {
      peers = i > 0 && depth[blocks[i]] === depth[blocks[i - 1]] ? peers + 1 : 0;
      const at = i - this.random.below(peers + 1);
      queue.push(at === i ? blocks[i] : queue[at]);
      queue[at] = blocks[i];
    }
  }

  /** Offers the cheapest places that it finds, priced exactly. `offset` is what the blocks cost before any leg. */
  scan(tour: Tour, offset: number): void {
    const { solution, queue } = this;
    if (queue.length === 0) return;
    this.costBefore = solution.beginTrial(tour);
    this.isExact = !tour.isRich && this.layout.isRich[queue[0]] === 0;
    this.isChanged = false;
    this.trialsLeft = queue.length + this.effort().further;
    this.seat(tour, 0, offset, tour.relief);
    if (this.isChanged) solution.endTrial(tour);
  }

  /** Puts the blocks in the places last offered. The tour is not settled. */
  attachBest(tour: Tour): void {
    for (let turn = 0; turn < this.queue.length; turn++) this.attach(tour, this.queue[turn], this.bestGaps[turn]);
  }

  detachAll(tour: Tour): void {
    for (let turn = 0; turn < this.queue.length; turn++) this.detach(tour, this.queue[turn]);
  }

  private effort(): (typeof EFFORT)['casual'] {
    return this.isThorough ? EFFORT.thorough : EFFORT.casual;
  }

  /** `relief` is the most that further stops could take off the tour's cost. */
  private seat(tour: Tour, turn: number, spent: number, relief: number): void {
    const { solution, shortlist, seats, queue } = this;
    const isLast = turn === queue.length - 1;
    const hope = isLast ? 0 : this.hopeAfter(tour, turn, relief);
    const most = isLast && this.isExact ? 1 : this.effort().seats;
    const count = seats.list(tour, queue, turn, most, shortlist.cutoff - spent + hope);
    for (let at = turn * MOST_SEATS; at < turn * MOST_SEATS + count; at++) {
      const cost = spent + seats.costs[at];
      this.gaps[turn] = seats.gaps[at];
      if (isLast && this.isExact) return this.offer(tour, cost);
      if (cost - hope >= shortlist.cutoff) continue;
      if (this.trialsLeft-- <= 0) return;
      this.isChanged = true;
      this.attach(tour, queue[turn], seats.gaps[at]);
      if (isLast) {
        solution.settle(tour);
        this.offer(tour, solution.costWith(tour) - this.costBefore);
      } else {
        solution.inspector.rebuild(tour);
        this.seat(tour, turn + 1, cost, relief + Math.max(0, seats.costs[at]));
      }
      this.detach(tour, queue[turn]);
    }
  }

  /** The most that the blocks after this turn can save. A block may bring a wait of its own, which they then fill. */
  private hopeAfter(tour: Tour, turn: number, relief: number): number {
    const { bundles, times, waitingPays } = this.layout;
    const { waitPrice, serviceCoef } = tour.profile;
    if (waitingPays) return Infinity;
    let service = 0;
    for (let later = turn + 1; later < this.queue.length; later++) {
      for (let node = this.queue[later]; node !== NONE; node = bundles.tiedTo[node]) service += times.service[node];
    }
    return waitPrice * service * serviceCoef + (this.isExact ? 0 : relief);
  }

  private offer(tour: Tour, cost: number): void {
    if (!this.shortlist.offer(tour, cost, true, this.queue[0], NONE, NONE, NONE)) return;
    for (let turn = 0; turn < this.queue.length; turn++) this.bestGaps[turn] = this.gaps[turn];
  }

  private attach(tour: Tour, block: number, after: number): void {
    for (let node = block; node !== NONE; after = node, node = this.layout.bundles.tiedTo[node])
      this.solution.attach(tour, node, after);
  }

  private detach(tour: Tour, block: number): void {
    for (let node = block; node !== NONE; node = this.layout.bundles.tiedTo[node]) this.solution.detach(tour, node);
  }
}
