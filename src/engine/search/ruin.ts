import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Pool } from './pool.js';

const MEAN_REMOVED = 11;
const LONGEST_STRING = 10;
/** With windows, a string is no longer than this share of a tour: more tours then take part in each step. */
const TIMED_STRING_SHARE = 0.6;
/** The chance that a stretch within a string is spared, and that it ends after each of its stops. */
const SPARING = { chance: 0.5, end: 0.1 };
/** A bundle of more blocks than this is removed less often, in proportion. */
export const SMALL_BUNDLE = 3;
/** The chance that a job's rivals make way for it. */
const OUSTING = 0.3;
/** A job with one pattern gains from a release only by being left out, so it has this share of the usual chance. */
const NEEDLESS_RELEASE = 0.1;

/** Takes jobs off their tours and into the pool. */
export class Ruin {
  /** The nodes after which the last `around` removed its strings. */
  readonly cuts: number[] = [];
  cutCount = 0;
  /** Mending has had to remove a job since the last `around`, so some jobs fit only once others are in place. */
  hasCascaded = false;
  private readonly layout: Layout;
  private readonly string: Int32Array;
  private readonly hasRivals: boolean;

  constructor(
    private readonly solution: Solution,
    private readonly pool: Pool,
    private readonly random: Random,
  ) {
    this.layout = solution.layout;
    this.string = new Int32Array(this.layout.placeOf.length);
    this.hasRivals = this.layout.problem.jobs.some(({ rivals }) => rivals !== undefined);
  }

  /**
   * Removes a string of consecutive stops from each of a few trips near a node, as in Christiaens and Vanden Berghe's
   * SISR, and pools some of the jobs around it that are left out. The tours are not yet settled.
   */
  around(seed: number, meanTourSize: number, absentWanted: number): void {
    const { solution, random, pool } = this;
    const { neighbours, jobOf, isMovable } = this.layout;
    const { tripOf } = solution.chains;
    const { isTouched } = solution.trips;
    const longest = Math.max(
      1,
      Math.min(LONGEST_STRING, meanTourSize * (this.layout.isTimed ? TIMED_STRING_SHARE : 1)),
    );
    let strings = Math.floor(1 + random.next() * ((4 * MEAN_REMOVED) / (1 + longest) - 1));
    const list = neighbours.listOf(seed);
    this.hasCascaded = false;
    this.cutCount = 0;
    for (let i = -1; i < neighbours.count && strings + absentWanted > 0; i++) {
      const node = this.standInFor(i < 0 ? seed : neighbours.nodes[list + i]);
      const job = jobOf[node];
      const tour = solution.tourOf(node);
      if (tour === undefined) {
        if (absentWanted === 0 || pool.has(job) || !solution.absent.has(job)) continue;
        if (this.hasRivals && !this.oustRivals(job)) continue;
        pool.add(job);
        absentWanted--;
      } else if (strings > 0 && isTouched[tripOf[node]] === 0 && isMovable[job] === 1) {
        this.removeString(tour, node, 1 + Math.floor(random.next() * Math.min(longest, tour.size)));
        strings--;
      }
    }
  }

  /** Removes everything that can be. */
  empty(tour: Tour): void {
    this.removeStretch(tour, this.solution.chains.next[tour.start], tour.size, 0, 0, false);
  }

  /**
   * Settles a tour, and removes more of it until it is feasible and has grown dearer by less than `mostAdded`: taking a
   * stop away can leave a leg that is forbidden, or as good as. Returns false if that takes more than `most` jobs.
   */
  mend(tour: Tour, most: number, mostAdded = Infinity): boolean {
    const { solution } = this;
    for (let removed = 0; ; removed++) {
      solution.dropEmptyReloads(tour);
      solution.settle(tour);
      const hasWildLeg = !(tour.lengthChange() * tour.rate < mostAdded);
      if (tour.cost < Infinity && !hasWildLeg) return true;
      const job = removed < most ? this.scapegoat(tour, hasWildLeg) : NONE;
      if (job === NONE) return false;
      this.hasCascaded = true;
      this.remove(tour, job);
    }
  }

  remove(tour: Tour, job: number): void {
    this.solution.detachJob(tour, job);
    this.pool.add(job);
    this.pool.origin[job] = tour.index;
  }

  /** Takes all the visits of a job off their tours, and pools the job itself. The tours are not yet settled. */
  withdraw(job: number): void {
    const { solution, pool } = this;
    const { days, firstNode } = this.layout;
    if (pool.has(job)) return;
    pool.add(job);
    for (let day = 0; day < days.count; day++) {
      const tour = solution.tourOf(firstNode[days.visitOn(job, day)]);
      if (tour === undefined) continue;
      solution.detachJob(tour, days.visitOn(job, day));
      pool.origin[job] = tour.index;
    }
  }

  /**
   * Withdraws the job of each pooled visit, by chance, so that it may take other days or be left out. It then mends the
   * tours, and returns false if it cannot.
   */
  release(chance: number, mostAdded = Infinity): boolean {
    const { solution, pool, random } = this;
    const { days } = this.layout;
    for (let from = 0; ;) {
      for (let i = from, { size } = pool; i < size; i++) {
        if (days.recurs(pool.jobs[i])) continue;
        const job = days.jobOf(pool.jobs[i]);
        const hasChoice = days.owners > 1 || days.patterns[job].length > 1;
        if (chance < 1 && !random.chance(hasChoice ? chance : chance * NEEDLESS_RELEASE)) continue;
        pool.origin[job] = pool.origin[pool.jobs[i]];
        this.withdraw(job);
      }
      pool.dropSuperseded();
      from = pool.size;
      for (let i = 0; i < solution.touchedCount; i++)
        if (!this.mend(solution.touched[i], Infinity, mostAdded)) return false;
      if (pool.size === from) return true;
    }
  }

  /** For the node of a job that has visits: the same node of one of those, if it is served. */
  standInFor(node: number): number {
    const { days, jobOf } = this.layout;
    if (!days.exist || node >= days.tasks) return node;
    const visit = this.solution.visitOf(jobOf[node], this.random.below(days.count));
    return visit === NONE ? node : node + (days.dayOf[visit] + 1) * days.tasks;
  }

  /** Returns whether the job now has no rival on any tour. */
  private oustRivals(job: number): boolean {
    const { solution, layout } = this;
    const rivals = (layout.problem.jobs[job].rivals ?? []).filter((rival) => solution.isRouted(rival));
    if (rivals.length > 0 && !this.random.chance(OUSTING)) return false;
    for (const rival of rivals) {
      const tour = solution.tourOf(layout.firstNode[rival]);
      if (tour === undefined || layout.isMovable[rival] === 0) return false;
      this.remove(tour, rival);
    }
    return true;
  }

  /** It is asked at each of the bundle's stops in a string of that length. */
  private sparesBundle(job: number, length: number): boolean {
    const blocks = this.layout.bundles.blocksOf[job].length;
    return blocks > SMALL_BUNDLE && !this.random.chance(SMALL_BUNDLE / blocks / Math.sqrt(Math.min(blocks, length)));
  }

  private removeString(tour: Tour, node: number, length: number): void {
    const { random } = this;
    const { next, previous } = this.solution.chains;
    let spared = 0;
    if (length > 1 && length < tour.size && random.chance(SPARING.chance)) {
      spared = Math.min(tour.size - length, 1 + Math.floor(Math.log(1 - random.next()) / Math.log(1 - SPARING.end)));
    }
    const span = length + spared;
    let reached = 1;
    for (let ahead = random.below(span), last = node; reached <= ahead && next[last] !== tour.end; reached++)
      last = next[last];
    for (; reached < span && previous[node] !== tour.start; reached++) node = previous[node];
    this.cuts[this.cutCount++] = this.layout.jobOf[node] === NONE ? node : previous[node];
    const sparedFrom = spared === 0 ? 0 : 1 + random.below(length - 1);
    this.removeStretch(tour, node, span, sparedFrom, sparedFrom + spared, this.layout.bundles.exist);
  }

  private removeStretch(
    tour: Tour,
    first: number,
    span: number,
    sparedFrom: number,
    sparedUntil: number,
    sparesBundles: boolean,
  ): void {
    const { string, solution } = this;
    const { next, tourOf } = solution.chains;
    const { jobOf, isMovable } = this.layout;
    let count = 0;
    for (let i = 0, node = first; i < span; i++, node = next[node]) {
      if (i < sparedFrom || i >= sparedUntil) string[count++] = node;
    }
    for (let i = 0; i < count; i++) {
      const job = jobOf[string[i]];
      if (job === NONE || isMovable[job] === 0 || tourOf[string[i]] === NONE) continue;
      if (!sparesBundles || !this.sparesBundle(job, count)) this.remove(tour, job);
    }
    if (this.layout.depots.length === 0) return;
    for (let i = 0; i < count; i++) if (jobOf[string[i]] === NONE) this.mergeTrips(tour, string[i]);
  }

  /** Drops a reload if an earlier one can load its goods, so that trips can join as well as split. */
  private mergeTrips(tour: Tour, reload: number): void {
    const { solution } = this;
    const { depotOf } = this.layout;
    const after = solution.chains.previous[reload];
    if (after === tour.start || depotOf[after] !== depotOf[reload] || !this.random.chance(0.5)) return;
    solution.detach(tour, reload);
    if (!solution.keepsBasicRules(tour)) solution.attach(tour, reload, after);
  }

  /** The job at which a tour goes wrong if that is known, else any that can be moved. */
  private scapegoat(tour: Tour, hasWildLeg: boolean): number {
    const { jobOf, isMovable } = this.layout;
    const { next, previous, legCost } = this.solution.chains;
    if (tour.culprit !== NONE && isMovable[tour.culprit] === 1 && this.solution.isRouted(tour.culprit))
      return tour.culprit;
    let chosen = NONE;
    let highest = -1;
    for (let node = next[tour.start]; node !== tour.end; node = next[node]) {
      if (jobOf[node] === NONE || isMovable[jobOf[node]] === 0) continue;
      const blame = hasWildLeg
        ? Math.max(legCost[previous[node]], next[node] === tour.end ? legCost[node] : 0)
        : this.random.next();
      if (blame > highest) [chosen, highest] = [jobOf[node], blame];
    }
    return chosen;
  }
}
