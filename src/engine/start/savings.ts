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

/** A run of stops, with what it takes to join it to another in constant time. */
interface Fragment {
  readonly nodes: number[];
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
  private readonly isReversible: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly profile: Profile,
  ) {
    this.fragmentAt = Array<Fragment | undefined>(layout.placeOf.length).fill(undefined);
    this.isReversible = !layout.isTimed && profile.costs.isSymmetric;
  }

  /** Routes over the nodes, the longest first. There may be more of them than vehicles. */
  routes(nodes: readonly number[], vehicles: number): number[][] {
    const { neighbours } = this.layout;
    for (const node of nodes) this.fragmentAt[node] = this.fragmentOf(node);
    this.joinAll(Int32Array.from(nodes), (node) => {
      const list = neighbours.listOf(node);
      return neighbours.nodes.subarray(list, list + Math.min(this.layout.isTimed ? Infinity : NEAR, neighbours.count));
    });
    const count = this.fragments(nodes).length;
    if ((count > vehicles || this.layout.isTimed) && count <= FEW_FRAGMENTS) {
      const ends = Int32Array.from(nodes.filter((node) => this.fragmentAt[node] !== undefined));
      this.joinAll(ends, () => ends);
    }
    return this.fragments(nodes).sort((a, b) => b.length - a.length);
  }

  private fragments(nodes: readonly number[]): number[][] {
    return nodes.flatMap((node) => (this.fragmentAt[node]?.nodes[0] === node ? [this.fragmentAt[node].nodes] : []));
  }

  private joinAll(nodes: Int32Array, partnersOf: (node: number) => Int32Array): void {
    const most = nodes.length === 0 ? 0 : nodes.length * partnersOf(nodes[0]).length;
    const pairs = new Int32Array(2 * most);
    const savings = new Float64Array(most);
    let count = 0;
    for (const from of nodes) count = this.listSavings(from, partnersOf(from), pairs, savings, count);
    let largest = 0;
    for (let pair = 0; pair < count; pair++) largest = Math.max(largest, savings[pair]);
    const order = savings.subarray(0, count);
    for (let pair = 0; pair < count; pair++)
      order[pair] = Math.floor((order[pair] / (largest || 1)) * PAIRS) * PAIRS + pair;
    order.sort();
    for (let i = count - 1; i >= 0; i--) {
      const pair = order[i] - Math.floor(order[i] / PAIRS) * PAIRS;
      this.join(pairs[2 * pair], pairs[2 * pair + 1]);
    }
  }

  /** Adds to the two lists from `count` on, and returns where they then end. */
  private listSavings(
    from: number,
    partners: Int32Array,
    pairs: Int32Array,
    savings: Float64Array,
    count: number,
  ): number {
    const { placeOf } = this.layout;
    const { costs, start, end } = this.profile;
    const homeward = costs.between(placeOf[from], end.place);
    for (let i = 0; i < partners.length; i++) {
      const to = partners[i];
      if (from === to || this.fragmentAt[to] === undefined) continue;
      const driving = homeward + costs.between(start.place, placeOf[to]) - costs.between(placeOf[from], placeOf[to]);
      const saving = driving - this.timeLost(from, to);
      if (!(saving >= 0 && saving < Infinity)) continue;
      pairs[2 * count] = from;
      pairs[2 * count + 1] = to;
      savings[count++] = saving;
    }
    return count;
  }

  /** What it is worth, in legs, not to wait between two stops; Infinity if the second cannot follow the first. */
  private timeLost(from: number, to: number): number {
    if (!this.layout.isTimed) return 0;
    const { times, placeOf } = this.layout;
    const { serviceCoef, costs } = this.profile;
    const driving = this.time(placeOf[from], placeOf[to]);
    const lead = times.service[from] * serviceCoef + driving;
    if (times.open[from] + lead > times.close[to]) return Infinity;
    const wait = times.open[to] - lead - times.close[from];
    return wait > 0 && driving > 0 ? (WAITING_WEIGHT * wait * costs.between(placeOf[from], placeOf[to])) / driving : 0;
  }

  private join(from: number, to: number): void {
    const { fragmentAt, profile } = this;
    const head = fragmentAt[from];
    const tail = fragmentAt[to];
    if (head === undefined || tail === undefined || head === tail) return;
    if (!this.isReversible && (head.nodes.at(-1) !== from || tail.nodes[0] !== to)) return;
    for (let k = 0; k < head.load.length; k++) if (head.load[k] + tail.load[k] > profile.capacity[k]) return;

    const lead = head.duration + this.time(this.layout.placeOf[from], this.layout.placeOf[to]);
    if (head.earliest + lead > tail.latest) return;
    const wait = Math.max(0, tail.earliest - lead - head.latest);
    const joined: Fragment = {
      nodes: head.nodes,
      load: head.load.map((amount, k) => amount + tail.load[k]),
      duration: lead + wait + tail.duration,
      earliest: Math.max(tail.earliest - lead, head.earliest) - wait,
      latest: Math.min(tail.latest - lead, head.latest),
    };
    if (this.layout.isTimed && !this.fitsShift(joined, head.nodes[0], tail.nodes.at(-1) ?? NONE)) return;

    if (head.nodes[head.nodes.length - 1] !== from) head.nodes.reverse();
    if (tail.nodes[0] !== to) tail.nodes.reverse();
    for (const node of tail.nodes) joined.nodes.push(node);
    fragmentAt[from] = fragmentAt[to] = undefined;
    fragmentAt[joined.nodes[0]] = fragmentAt[joined.nodes[joined.nodes.length - 1]] = joined;
  }

  private fitsShift({ duration, earliest, latest }: Fragment, first: number, last: number): boolean {
    const { placeOf } = this.layout;
    const { start, end, maxDuration } = this.profile;
    const outward = start.service + this.time(start.place, placeOf[first]);
    const homeward = this.time(placeOf[last], end.place);
    const begin = Math.max(earliest, start.open + outward);
    return begin <= latest && begin + duration + homeward <= end.close && outward + duration + homeward <= maxDuration;
  }

  private fragmentOf(node: number): Fragment {
    const { times, loads, jobOf } = this.layout;
    const load = Array.from(loads.amount.subarray(jobOf[node] * loads.width, (jobOf[node] + 1) * loads.width));
    return {
      nodes: [node],
      load,
      duration: times.service[node] * this.profile.serviceCoef,
      earliest: times.open[node],
      latest: times.close[node],
    };
  }

  private time(from: number, to: number): number {
    return this.layout.isTimed ? this.profile.times.between(from, to) * this.profile.timeRate : 0;
  }
}
