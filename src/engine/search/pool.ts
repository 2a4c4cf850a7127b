import type { Layout } from '../layout/layout.js';
import type { Random } from '../random.js';

/** Where not all jobs are served, this share of steps places first those that save the most for the room they take. */
const BY_WORTH = { chance: 0.15, order: -1 };

/** The jobs waiting to be placed in one step of the search. */
export class Pool {
  readonly jobs: Int32Array;
  size = 0;
  /** By job: the vehicle that it was last taken from. */
  readonly origin: Int32Array;
  private readonly isIn: Uint8Array;
  private readonly keys: Float64Array;
  /** By job: how far it lies from where vehicles start, and how large a share of one it fills. */
  readonly remoteness: Float64Array;
  private readonly bulk: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {
    const { problem, profiles, proximity, placeOf, firstNode, loads, isMovable } = layout;
    const count = problem.jobs.length;
    this.jobs = new Int32Array(count);
    this.origin = new Int32Array(count);
    this.isIn = new Uint8Array(count);
    this.keys = new Float64Array(count);
    this.remoteness = new Float64Array(count);
    this.bulk = new Float64Array(count);
    const starts = [...new Set(profiles.map(({ start }) => start.place))].slice(0, 32);
    const largest = Array.from({ length: loads.width }, (_, k) =>
      profiles.reduce((most, { capacity }) => (capacity[k] < Infinity ? Math.max(most, capacity[k]) : most), 1e-9),
    );
    for (let job = 0; job < count; job++) {
      if (isMovable[job] === 0) continue;
      this.remoteness[job] = Math.min(...starts.map((start) => proximity.between(start, placeOf[firstNode[job]])));
      this.bulk[job] = Math.max(...largest.map((capacity, k) => loads.amount[job * loads.width + k] / capacity));
    }
  }

  has(job: number): boolean {
    return this.isIn[job] === 1;
  }

  add(job: number): void {
    this.isIn[job] = 1;
    this.jobs[this.size++] = job;
  }

  /** Lets go of the visits whose jobs it holds. */
  dropSuperseded(): void {
    const { jobs, isIn } = this;
    const { days } = this.layout;
    let kept = 0;
    for (let i = 0; i < this.size; i++) {
      if (days.recurs(jobs[i]) || isIn[days.jobOf(jobs[i])] === 0) jobs[kept++] = jobs[i];
      else isIn[jobs[i]] = 0;
    }
    this.size = kept;
  }

  swap(i: number, j: number): void {
    [this.jobs[i], this.jobs[j]] = [this.jobs[j], this.jobs[i]];
  }

  clear(): void {
    while (this.size > 0) this.isIn[this.jobs[--this.size]] = 0;
  }

  /** Puts the jobs in one of several orders, drawn at random. */
  shuffle(someStayOut = false): void {
    const { jobs, keys, random } = this;
    const order =
      someStayOut && random.chance(BY_WORTH.chance) ? BY_WORTH.order : random.below(this.layout.isTimed ? 16 : 11);
    for (let i = 0; i < this.size; i++) {
      const job = jobs[i];
      const key = this.keyOf(job, order);
      let at = i;
      for (; at > 0 && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        jobs[at] = jobs[at - 1];
      }
      keys[at] = key;
      jobs[at] = job;
    }
  }

  private keyOf(job: number, order: number): number {
    if (order === BY_WORTH.order) return -this.layout.penalty[job] / Math.max(1e-9, this.bulk[job]);
    if (order < 4) return this.random.next();
    if (order < 8) return -this.bulk[job];
    if (order < 10) return -this.remoteness[job];
    if (order < 11) return this.remoteness[job];
    const { open, close } = this.layout.times;
    const node = this.layout.firstNode[job];
    if (order < 13) return close[node] - open[node];
    return order < 15 ? open[node] : -close[node];
  }
}
