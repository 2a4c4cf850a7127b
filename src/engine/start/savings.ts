import type { Layout } from '../layout/layout.js';
import type { Profile } from '../layout/profile.js';
import { NONE } from '../problem.js';

/** What a unit of waiting counts for against one of driving. */
const WAITING_WEIGHT = 0.3;
const NEAR = 24;
/** Up to this many fragments, every two of their ends can be compared. */
const FEW_FRAGMENTS = 700;
/** A saving and the number of its pair are packed into one double, so that a typed array can sort them. */
const PAIRS = 2 ** 26;

/** A node in one direction: `2 n` in its first, and `2 n + 1` in its other. */
type Stop = number;

/** A run of stops, with what it takes to join it to another in constant time. */
interface Fragment {
  readonly stops: Stop[];
  readonly isReversible: boolean;
  readonly load: readonly number[];
  /** The least time from the first stop's beginning to the last one's end, and when it can begin to take no longer. */
  readonly duration: number;
  readonly earliest: number;
  readonly latest: number;
}

/** Clarke and Wright's savings method over one-stop jobs, for one vehicle type under the relaxed rules. */
export class Savings {
  /** By node: the fragment that it is at one end of. */
  private readonly fragmentAt: (Fragment | undefined)[];
  private readonly isSymmetric: boolean;
  /** The places that routes run between. */
  private readonly origin: number;
  private readonly destination: number;

  /** With a depot's place, the routes are trips from there and back. */
  constructor(
    private readonly layout: Layout,
    private readonly profile: Profile,
    private readonly depot = NONE,
    private readonly isOver = (): boolean => false,
  ) {
    this.fragmentAt = Array<Fragment | undefined>(layout.placeOf.length).fill(undefined);
    this.isSymmetric = !layout.isTimed && !layout.hasDirections && profile.costs.isSymmetric;
    this.origin = depot === NONE ? profile.start.place : depot;
    this.destination = depot === NONE ? profile.end.place : depot;
  }

  /** Routes over the nodes, the longest first. There may be more of them than vehicles. */
  routes(nodes: readonly number[], vehicles: number): number[][] {
    const { neighbours, isTimed, hasShuttles } = this.layout;
    for (const node of nodes) this.fragmentAt[node] = this.fragmentOf(node);
    this.joinAll(Int32Array.from(nodes), (node) => {
      const list = neighbours.listOf(node);
      return neighbours.nodes.subarray(
        list,
        list + Math.min(isTimed && !hasShuttles ? Infinity : NEAR, neighbours.count),
      );
    });
    const count = this.fragments(nodes).length;
    if ((count > vehicles || isTimed) && count <= FEW_FRAGMENTS) {
      const ends = Int32Array.from(nodes.filter((node) => this.fragmentAt[node] !== undefined));
      this.joinAll(ends, () => ends);
    }
    return this.fragments(nodes).sort((a, b) => b.length - a.length);
  }

  private fragments(nodes: readonly number[]): number[][] {
    return nodes.flatMap((node) => {
      const stops = this.fragmentAt[node]?.stops;
      return stops !== undefined && stops[0] >> 1 === node ? [stops.map((stop) => stop >> 1)] : [];
    });
  }

  private joinAll(nodes: Int32Array, partnersOf: (node: number) => Int32Array): void {
    const most =
      nodes.length === 0 ? 0 : nodes.length * partnersOf(nodes[0]).length * (this.layout.hasDirections ? 4 : 1);
    const pairs = new Int32Array(2 * most);
    const savings = new Float64Array(most);
    let count = 0;
    for (const from of nodes) {
      if (this.isOver()) break;
      for (let stop = 2 * from; stop <= this.lastStopOf(from); stop++)
        count = this.listSavings(stop, partnersOf(from), pairs, savings, count);
    }
    let [least, largest] = [0, 0];
    for (let pair = 0; pair < count; pair++) least = Math.min(least, savings[pair]);
    for (let pair = 0; pair < count; pair++) largest = Math.max(largest, savings[pair] - least);
    const order = savings.subarray(0, count);
    for (let pair = 0; pair < count; pair++)
      order[pair] = Math.floor(((order[pair] - least) / (largest || 1)) * PAIRS) * PAIRS + pair;
    order.sort();
    for (let i = count - 1; i >= 0; i--) {
      const pair = order[i] - Math.floor(order[i] / PAIRS) * PAIRS;
      this.join(pairs[2 * pair], pairs[2 * pair + 1]);
    }
  }

  /** Adds to the two lists from `count` on, and returns where they then end. */
  private listSavings(
    from: Stop,
    partners: Int32Array,
    pairs: Int32Array,
    savings: Float64Array,
    count: number,
  ): number {
    const { costs } = this.profile;
    const here = this.placeOf(from);
    const homeward = costs.between(here, this.destination);
    for (let i = 0; i < partners.length; i++) {
      if (from >> 1 === partners[i] || this.fragmentAt[partners[i]] === undefined) continue;
      for (let to = 2 * partners[i]; to <= this.lastStopOf(partners[i]); to++) {
        const there = this.placeOf(to);
        const leg = costs.between(here, there);
        const driving = homeward + costs.between(this.origin, there) - leg;
        const saving = driving - this.timeLost(from, to);
        if (!(saving >= 0 && saving < Infinity)) continue;
        pairs[2 * count] = from;
        pairs[2 * count + 1] = to;
        // Along streets the next stop is nearly always at hand, and passing it by is what makes a plan dear.
        savings[count++] = this.layout.hasShuttles ? saving - leg : saving;
      }
    }
    return count;
  }

  /** What it is worth, in legs, not to wait between two stops; Infinity if the second cannot follow the first. */
  private timeLost(from: Stop, to: Stop): number {
    if (!this.layout.isTimed) return 0;
    const { open, close, service } = this.layout.times;
    const { serviceCoef, costs } = this.profile;
    const driving = this.time(this.placeOf(from), this.placeOf(to));
    const lead = service[from >> 1] * serviceCoef + driving;
    if (open[from >> 1] + lead > close[to >> 1]) return Infinity;
    const wait = open[to >> 1] - lead - close[from >> 1];
    return wait > 0 && driving > 0
      ? (WAITING_WEIGHT * wait * costs.between(this.placeOf(from), this.placeOf(to))) / driving
      : 0;
  }

  private join(from: Stop, to: Stop): void {
    const { fragmentAt, profile } = this;
    const head = fragmentAt[from >> 1];
    const tail = fragmentAt[to >> 1];
    if (head === undefined || tail === undefined || head === tail) return;
    const turnsHead = head.stops[head.stops.length - 1] !== from;
    const turnsTail = tail.stops[0] !== to;
    if (turnsHead && !(head.isReversible && this.turned(head.stops[0]) === from)) return;
    if (turnsTail && !(tail.isReversible && this.turned(tail.stops[tail.stops.length - 1]) === to)) return;
    for (let k = 0; k < head.load.length; k++) if (head.load[k] + tail.load[k] > profile.capacity[k]) return;
    const lead = head.duration + this.time(this.placeOf(from), this.placeOf(to));
    if (head.earliest + lead > tail.latest) return;
    const wait = Math.max(0, tail.earliest - lead - head.latest);
    const joined: Fragment = {
      stops: head.stops,
      isReversible: head.isReversible && tail.isReversible,
      load: head.load.map((amount, k) => amount + tail.load[k]),
      duration: lead + wait + tail.duration,
      earliest: Math.max(tail.earliest - lead, head.earliest) - wait,
      latest: Math.min(tail.latest - lead, head.latest),
    };
    if (
      this.layout.isTimed &&
      !this.fitsShift(joined, head.stops.at(turnsHead ? -1 : 0)!, tail.stops.at(turnsTail ? 0 : -1)!)
    )
      return;
    if (turnsHead) this.turn(head.stops);
    if (turnsTail) this.turn(tail.stops);
    for (const stop of tail.stops) joined.stops.push(stop);
    fragmentAt[from >> 1] = fragmentAt[to >> 1] = undefined;
    fragmentAt[joined.stops[0] >> 1] = fragmentAt[joined.stops[joined.stops.length - 1] >> 1] = joined;
  }

  private fitsShift({ duration, earliest, latest }: Fragment, first: Stop, last: Stop): boolean {
    const { start, end, maxDuration } = this.profile;
    const approach = this.depot === NONE ? 0 : this.time(start.place, this.depot);
    const outward = start.service + approach + this.time(this.origin, this.placeOf(first));
    const homeward = this.time(this.placeOf(last), end.place);
    const begin = Math.max(earliest, start.open + outward);
    return begin <= latest && begin + duration + homeward <= end.close && outward + duration + homeward <= maxDuration;
  }

  private fragmentOf(node: number): Fragment {
    const { times, loads, jobOf, depotPickup } = this.layout;
    const loading = this.depot === NONE ? 0 : times.service[depotPickup[jobOf[node]]];
    return {
      stops: [2 * node],
      isReversible: this.isSymmetric || this.lastStopOf(node) > 2 * node,
      load: Array.from(loads.amount.subarray(jobOf[node] * loads.width, (jobOf[node] + 1) * loads.width)),
      duration: (times.service[node] + loading) * this.profile.serviceCoef,
      earliest: times.open[node],
      latest: times.close[node],
    };
  }

  private turn(stops: Stop[]): void {
    stops.reverse().forEach((stop, i) => (stops[i] = this.turned(stop)));
  }

  private turned(stop: Stop): Stop {
    return this.isSymmetric ? stop : stop ^ 1;
  }

  private lastStopOf(node: number): Stop {
    return 2 * node + +(this.layout.otherPlaceOf[node] !== this.layout.placeOf[node]);
  }

  private placeOf(stop: Stop): number {
    return (stop & 1 ? this.layout.otherPlaceOf : this.layout.placeOf)[stop >> 1];
  }

  private time(from: number, to: number): number {
    return this.layout.isTimed ? this.profile.times.between(from, to) * this.profile.timeRate : 0;
  }
}
