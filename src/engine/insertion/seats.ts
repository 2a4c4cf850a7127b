import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import { Visit } from '../solution/forecast.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';

/** More than a small problem's tour has gaps. */
export const MOST_SEATS = 18;
/** Gaps are ranked by cost and this share of the detour: one that only fills a wait is free, but uses up the wait. */
const DETOUR_SHARE = 0.1;

/** Lists the cheapest gaps for one block of a bundle, on a tour that may hold some of its other blocks. */
export class Seats {
  /** `MOST_SEATS` to each turn, the best first: the node before the gap, and what the block adds there. */
  readonly gaps: Int32Array;
  readonly costs: Float64Array;
  private readonly ranks = new Float64Array(MOST_SEATS);
  private readonly layout: Layout;
  /** By node: `stamp` if the block must come after it, and its negative if before. */
  private readonly marks: Int32Array;
  private stamp = 0;
  /** By tracked dimension: the most that the block adds on the way, what it adds in the end, and what later ones unload. */
  private readonly rise: Float64Array;
  private readonly net: Float64Array;
  private readonly relief: Float64Array;
  private readonly visit = new Visit();

  constructor(
    private readonly solution: Solution,
    turns: number,
  ) {
    this.layout = solution.layout;
    const { width } = this.layout.loads;
    this.gaps = new Int32Array(turns * MOST_SEATS);
    this.costs = new Float64Array(turns * MOST_SEATS);
    this.marks = new Int32Array(turns === 0 ? 0 : solution.chains.next.length);
    [this.rise, this.net, this.relief] = [new Float64Array(width), new Float64Array(width), new Float64Array(width)];
  }

  /** For `queue[turn]`, with the blocks before it in place and the tour's caches up to date. Returns how many it kept. */
  list(tour: Tour, queue: readonly number[], turn: number, most: number, limit: number): number {
    const { layout, marks } = this;
    const { next, place, legCost } = this.solution.chains;
    const { earliestDeparture } = this.solution.timetable;
    const { tiedTo } = layout.bundles;
    const costs = layout.costsOf(tour);
    const block = queue[turn];
    let awaited = this.markOrder(block);
    if (!layout.hasFlatLoads) this.weigh(queue, turn);
    let last = block;
    let within = 0;
    for (; tiedTo[last] !== NONE; last = tiedTo[last]) within += costs.between(place[last], place[tiedTo[last]]);

    let count = 0;
    for (let after = tour.start; after !== tour.end && marks[after] !== -this.stamp; after = next[after]) {
      if (marks[after] === this.stamp) awaited--;
      if (awaited > 0 || tiedTo[after] !== NONE) continue;
      if (layout.isTimed && earliestDeparture[after] > layout.times.close[block]) break;
      const change = layout.isTimed ? this.timeChange(tour, block, after) : 0;
      if (change === Infinity || (!layout.hasFlatLoads && !this.fits(tour, after))) continue;
      const legs = costs.into(place[block], place[after]) + within + costs.between(place[last], place[next[after]]);
      const detour = (legs - legCost[after]) * tour.rate;
      if (!(detour + change < limit)) continue;
      const rank = detour + change + (turn + 1 < queue.length ? DETOUR_SHARE * detour : 0);
      count = this.keep(turn * MOST_SEATS, count, most, after, detour + change, rank);
    }
    return count;
  }

  private keep(base: number, count: number, most: number, gap: number, cost: number, rank: number): number {
    const { gaps, costs, ranks } = this;
    if (count === most && rank >= ranks[count - 1]) return count;
    let at = Math.min(count, most - 1);
    for (; at > 0 && ranks[at - 1] > rank; at--) {
      ranks[at] = ranks[at - 1];
      gaps[base + at] = gaps[base + at - 1];
      costs[base + at] = costs[base + at - 1];
    }
    ranks[at] = rank;
    gaps[base + at] = gap;
    costs[base + at] = cost;
    return Math.min(count + 1, most);
  }

  /** Returns how many blocks must come before it. */
  private markOrder(block: number): number {
    const earlier = this.layout.bundles.earlier[block];
    this.stamp = (this.stamp % 2 ** 30) + 1;
    for (let i = 0; i < earlier.length; i++) this.marks[earlier[i]] = this.stamp;
    this.markLater(block);
    return earlier.length;
  }

  private markLater(block: number): void {
    const later = this.layout.bundles.later[block];
    for (let i = 0; i < later.length; i++) {
      if (this.marks[later[i]] === -this.stamp) continue;
      this.marks[later[i]] = -this.stamp;
      if (this.solution.chains.tourOf[later[i]] === NONE) this.markLater(later[i]);
    }
  }

  private weigh(queue: readonly number[], turn: number): void {
    const { change, width } = this.layout.loads;
    const { tiedTo } = this.layout.bundles;
    for (let k = 0; k < width; k++) {
      let [rise, net, relief] = [-Infinity, 0, 0];
      for (let node = queue[turn]; node !== NONE; node = tiedTo[node])
        rise = Math.max(rise, (net += change[node * width + k]));
      for (let later = turn + 1; later < queue.length; later++) {
        for (let node = queue[later]; node !== NONE; node = tiedTo[node])
          relief += Math.min(0, change[node * width + k]);
      }
      this.rise[k] = rise;
      this.net[k] = net;
      this.relief[k] = relief;
    }
  }

  /** It counts on the later blocks to unload as early as can be, so it is exact only for the last. */
  private fits(tour: Tour, after: number): boolean {
    const { width, load, peak, peakAhead } = this.solution.holds;
    for (let k = 0, at = after * width; k < width; k++, at++) {
      const highest = Math.max(peak[at], load[at] + this.rise[k], peakAhead[at] + this.net[k]);
      if (highest + this.relief[k] > tour.profile.capacity[k]) return false;
    }
    return true;
  }

  /** What the block adds to the running cost here, or Infinity if it would not be on time. */
  private timeChange(tour: Tour, block: number, after: number): number {
    const { layout, visit } = this;
    const { timetable, chains, forecast } = this.solution;
    const { place, next, legTime } = chains;
    const { open, close, service } = layout.times;
    if (timetable.latestArrival[next[after]] < open[block]) return Infinity;
    const times = layout.timesOf(tour);
    const inward = times.into(place[block], place[after]) * tour.timeRate;
    let time = timetable.earliestDeparture[after] + inward;
    let worked = inward;
    let latestStart = Infinity;
    for (let node = block, following; node !== NONE; node = following) {
      time = Math.max(time, open[node]);
      if (time > close[node]) return Infinity;
      latestStart = Math.min(latestStart, close[node] - timetable.busy[after] - worked);
      following = layout.bundles.tiedTo[node];
      const driving = times.between(place[node], place[following === NONE ? next[after] : following]) * tour.timeRate;
      time += service[node] * tour.serviceCoef + driving;
      worked += service[node] * tour.serviceCoef + driving;
    }
    if (time > timetable.latestArrival[next[after]]) return Infinity;
    if (tour.forecastCost < Infinity) {
      visit.set(block, after, inward, worked - inward, 0, NONE, 0);
      return forecast.estimate(tour, visit);
    }
    return layout.tracksDuration ? timetable.waitingChange(tour, after, worked - legTime[after], time, latestStart) : 0;
  }
}
