import { specialised } from '../specialise.js';
import { Inserter } from '../insertion/inserter.js';
import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import { Random } from '../random.js';
import { isCheaper, load, type Draft } from '../solution/draft.js';
import { Solution } from '../solution/solution.js';
import { T } from '../tuning.js';
import { Crossing } from './crossing.js';
import { Crowding } from './crowding.js';
import { Haste } from './haste.js';
import { Overloading } from './overloading.js';
import { Pool } from './pool.js';
import { Ruin } from './ruin.js';
import { VehicleChange } from './vehicle-change.js';

/** A step is given up if making one tour feasible again takes more removals than this. */
const MOST_MENDED = 40;
/** Stands for the cost of a draft that overloads a vehicle. Unlike Infinity, it can be subtracted from. */
const UNFIT = 1e300;
const WILD = 10_000;
const CROSS = T('CROSS', 0.6);
const CROSSLIM = T('CROSSLIM', 0.4);
const WANDER = T('WANDER', 0.9);
const WANDERK = T('WANDERK', 20);
const CHANGE = T('CHANGE', 0.1);
const OPEN = T('OPEN', 0.02);
const CLOSE = T('CLOSE', 0.01);
const ABSENT = T('ABSENT', 10);
const HOPE = T('HOPE', 0.3);

/** Ruin and recreate under simulated annealing, on the whole problem or on one thread's share of it. */
export class Annealer {
  readonly solution: Solution;
  readonly random: Random;
  readonly pool: Pool;
  readonly ruin: Ruin;
  readonly inserter: Inserter;
  readonly overloading: Overloading;
  readonly crowding: Crowding;
  readonly haste: Haste;
  /** The cheapest feasible solution since the last `adopt`. */
  readonly best: Draft;
  /** What a typical leg costs. */
  scale = Infinity;
  private seed = NONE;
  private readonly crossing: Crossing;
  private readonly vehicles: VehicleChange;
  private readonly hasVehicleCosts: boolean;

  constructor(
    readonly layout: Layout,
    seed: number,
  ) {
    this.solution = specialised(new Solution(layout));
    this.random = new Random(seed);
    this.pool = specialised(new Pool(layout, this.random));
    this.ruin = specialised(new Ruin(this.solution, this.pool, this.random));
    this.inserter = specialised(new Inserter(this.solution, this.random));
    this.overloading = new Overloading(this.solution, this.ruin, this.pool, this.inserter);
    this.crowding = new Crowding(this.solution);
    this.haste = new Haste(this.solution, this.random);
    this.crossing = specialised(new Crossing(this.solution));
    this.vehicles = new VehicleChange(this.solution, this.pool, this.random);
    this.best = { next: new Int32Array(0), tours: [], jobs: new Int32Array(0), routeCost: Infinity, penalty: 0 };
    this.hasVehicleCosts = layout.profiles.length > 1 || layout.profiles[0].openingCost > 0;
  }

  setScale(scale: number): void {
    this.scale = scale;
    if (this.layout.rigour === 'rough') this.inserter.margin = T('MARGIN', 0.3) * scale;
  }

  /** Goes on from a draft. Returns false if a vehicle's commitments cannot be kept in it. */
  adopt(draft: Draft): boolean {
    const { solution, pool } = this;
    load(solution, draft);
    this.seed = NONE;
    pool.clear();
    const isMended = solution.fleet.used
      .filter(({ cost }) => cost === Infinity)
      .every((tour) => this.ruin.mend(tour, Infinity));
    solution.commit(draft.jobs, draft.jobs.length);
    Object.assign(this.best, this.current(draft), solution.overloadedTours > 0 && { routeCost: UNFIT });
    return isMended && solution.penalty < Infinity;
  }

  current({ tours, jobs }: Draft = this.best): Draft {
    const { chains, routeCost, penalty } = this.solution;
    return { next: chains.next.slice(), tours, jobs, routeCost, penalty };
  }

  step(temperature: number): void {
    const { solution, pool, random, layout } = this;
    // Drawn first, so that a step can be given up as soon as it costs too much.
    const threshold = -temperature * Math.log(1 - this.random.next());
    pool.clear();
    const { absent } = solution;
    const absentWanted =
      absent.size === 0 ? 0 : 1 + random.below(random.chance(0.03) ? layout.neighbours.count + 1 : ABSENT);
    this.haste.beginStep();
    if (this.destroy(this.nextSeed(), absentWanted) && this.recreate(threshold) && this.confirm()) this.commit();
    else solution.rollBack();
  }

  commit(): void {
    const { solution, pool, best } = this;
    solution.commit(pool.jobs, pool.size);
    if (solution.overloadedTours > 0 || !isCheaper(solution, best)) return;
    best.next.set(solution.chains.next);
    best.routeCost = solution.routeCost;
    best.penalty = solution.penalty;
  }

  /** A third of all steps put every job back where it was, and there is no need to ask the evaluator about those. */
  private confirm(): boolean {
    const { solution } = this;
    const changesNothing = solution.absent.size === 0 && Math.abs(solution.routeCostChange()) < 1e-9 * this.scale;
    return !(solution.isHurried && changesNothing) && this.haste.confirmStep();
  }

  /** Steps mostly wander from one neighbourhood to the next, whose data is then still in the processor's cache. */
  private nextSeed(): number {
    const { random, solution } = this;
    const { neighbours, firstNode, secondNode, jobOf } = this.layout;
    const { absent } = solution;
    const { jobs } = this.best;
    if (absent.size > 0 && random.chance(0.1)) return firstNode[absent.members[random.below(absent.size)]];
    if (this.seed !== NONE && neighbours.count > 0 && random.chance(WANDER)) {
      const near = neighbours.nodes[neighbours.listOf(this.seed) + random.below(Math.min(WANDERK, neighbours.count))];
      if (solution.chains.tourOf[near] !== NONE || absent.has(jobOf[near])) return (this.seed = near);
    }
    const job = jobs[random.below(jobs.length)];
    return (this.seed = secondNode[job] !== NONE && random.chance(0.5) ? secondNode[job] : firstNode[job]);
  }

  /** Returns false if it left a tour infeasible. */
  destroy(seed: number, absentWanted: number): boolean {
    const { solution, random, ruin, layout } = this;
    const { absent, fleet, touched } = solution;
    const meanTourSize = (this.best.jobs.length - absent.size) / Math.max(1, fleet.used.length);
    ruin.around(seed, meanTourSize, absentWanted);

    if (solution.touchedCount > 0) {
      if (layout.profiles.length > 1 && random.chance(CHANGE)) this.vehicles.change(touched[0]);
      const last = touched[solution.touchedCount - 1];
      if ((this.hasVehicleCosts || absent.size > 0) && random.chance(CLOSE * Math.min(1, 20 / last.size)))
        ruin.empty(last);
    }
    if (!this.mendAll()) return false;
    const { cuts, cutCount } = ruin;
    if (cutCount < 2 || !random.chance(CROSS)) return true;
    const i = random.below(cutCount);
    const a = cuts[i];
    const b = cuts[(i + 1 + random.below(cutCount - 1)) % cutCount];
    const first = solution.tourOf(a);
    const second = solution.tourOf(b);
    if (first === undefined || second === undefined) return true;
    if (!this.crossing.cross(a, b, -CROSSLIM * solution.routeCostChange())) return true;
    return ruin.mend(first, 0) && ruin.mend(second, 0);
  }

  private mendAll(): boolean {
    const { solution, ruin } = this;
    for (let i = 0; i < solution.touchedCount; i++) {
      if (!ruin.mend(solution.touched[i], MOST_MENDED, WILD * this.scale)) return false;
    }
    return true;
  }

  /** Places the pooled jobs, or leaves them out. Returns whether the whole step adds less than the threshold. */
  private recreate(threshold: number): boolean {
    const { solution, pool, random, inserter } = this;
    const { penalty } = this.layout;
    const { absent } = solution;
    pool.shuffle();
    // Jobs may pay only together, so some steps take on a job for more than its own penalty.
    const hope = random.chance(HOPE) ? 1 / (1 - random.next()) : 1;
    let opened = (this.hasVehicleCosts || this.layout.isTimed) && random.chance(OPEN) ? this.vehicles.anyIdle() : undefined;
    let penaltyChange = 0;
    let retries = this.ruin.hasCascaded && random.chance(0.2) ? 8 * pool.size : 0;
    for (let i = 0; i < pool.size; i++) {
      const job = pool.jobs[i];
      const wasAbsent = absent.size > 0 && absent.has(job);
      const budget =
        threshold -
        solution.routeCostChange() -
 this.crowding.leastChange(pool.size - i) -
        penaltyChange +
        this.penaltiesAtStake(i) +
        (i + 1 < pool.size ? this.waitingAtStake() : 0);
      const isPlaced =
        opened === undefined
          ? inserter.insert(job, Math.min(budget, penalty[job] * hope), true)
          : inserter.insertOn(opened, job, budget) || inserter.insert(job, Math.min(budget, penalty[job]), true);
      opened = undefined;
      if (!isPlaced && retries > 0 && i + 1 < pool.size) {
        retries--;
        pool.swap(i, i + 1 + random.below(pool.size - i - 1));
        i--;
        continue;
      }
      if (!isPlaced && penalty[job] >= budget) return false;
      if (isPlaced === wasAbsent) penaltyChange += isPlaced ? -penalty[job] : penalty[job];
    }
    return solution.routeCostChange() + this.crowding.change() + penaltyChange < threshold;
  }

  /** The most that the rest of the pool can save, by filling time that is now spent waiting. */
  private waitingAtStake(): number {
    const { touched, touchedCount } = this.solution;
    let sum = 0;
    for (let i = 0; i < touchedCount; i++) sum += touched[i].waitingCost;
    return sum;
  }

  /** The most that the rest of the pool can save, by bringing in the jobs that were left out. */
  private penaltiesAtStake(from: number): number {
    const { pool } = this;
    const { absent } = this.solution;
    let sum = 0;
    for (let i = from; i < pool.size && absent.size > 0; i++)
      if (absent.has(pool.jobs[i])) sum += this.layout.penalty[pool.jobs[i]];
    return sum;
  }
}
