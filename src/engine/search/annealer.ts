import { Booker } from '../calendar/booker.js';
import { Evenness } from '../calendar/evenness.js';
import { Inserter, type Placer } from '../insertion/inserter.js';
import type { Layout } from '../layout/layout.js';
import { Random } from '../random.js';
import { isCheaper, load, type Draft } from '../solution/draft.js';
import { Solution } from '../solution/solution.js';
import { specialised } from '../specialise.js';
import { Crowding } from './crowding.js';
import { Haste } from './haste.js';
import { Overloading } from './overloading.js';
import { Pool } from './pool.js';
import { Rebuilder } from './rebuilder.js';
import { Reseater } from './reseater.js';
import { Ruin } from './ruin.js';
import { VehicleChange } from './vehicle-change.js';
import { Wrecker } from './wrecker.js';

/** Stands for the cost of a draft that overloads a vehicle. Unlike Infinity, it can be subtracted from. */
const UNFIT = 1e300;
/** A place on a rich tour is tried if its estimate is within this many typical legs of the lowest. */
const ESTIMATE_MARGIN = 0.3;

/** Ruin and recreate under simulated annealing, on the whole problem or on one thread's share of it. */
export class Annealer {
  readonly solution: Solution;
  readonly random: Random;
  readonly pool: Pool;
  readonly ruin: Ruin;
  readonly wrecker: Wrecker;
  readonly placer: Placer;
  readonly rebuilder: Rebuilder;
  readonly evenness: Evenness;
  readonly overloading: Overloading;
  readonly crowding: Crowding;
  readonly haste: Haste;
  /** The cheapest feasible solution since the last `adopt`. */
  readonly best: Draft;
  /** What a typical leg costs. */
  scale = Infinity;
  private readonly inserter: Inserter;
  private readonly reseater: Reseater;

  constructor(
    readonly layout: Layout,
    seed: number,
  ) {
    this.solution = specialised(new Solution(layout));
    this.random = new Random(seed);
    this.pool = specialised(new Pool(layout, this.random));
    this.ruin = specialised(new Ruin(this.solution, this.pool, this.random));
    this.inserter = specialised(new Inserter(this.solution, this.random));
    this.evenness = new Evenness(this.solution);
    this.placer = layout.days.exist
      ? specialised(new Booker(this.solution, this.inserter, this.pool, this.evenness, this.random))
      : this.inserter;
    this.overloading = new Overloading(this.solution, this.ruin, this.pool, this.placer);
    this.crowding = new Crowding(this.solution);
    this.haste = new Haste(this.solution, this.random);
    const { solution, pool, ruin, inserter, crowding, random } = this;
    const vehicles = new VehicleChange(solution, pool, random);
    this.wrecker = specialised(new Wrecker(solution, ruin, vehicles, random));
    this.rebuilder = specialised(new Rebuilder(solution, pool, this.placer, vehicles, crowding, random));
    this.reseater = new Reseater(solution, inserter, random);
    this.best = { next: new Int32Array(0), tours: [], jobs: new Int32Array(0), routeCost: Infinity, penalty: 0 };
  }

  setScale(scale: number): void {
    this.scale = this.wrecker.scale = scale;
    // No estimate sees what a place does to a load that is surcharged all along the route.
    const isBlind = this.layout.problem.surcharges?.some(({ isSummed }) => isSummed);
    if (this.layout.rigour === 'rough' && !isBlind) this.inserter.margin = ESTIMATE_MARGIN * scale;
  }

  /** Goes on from a draft. Returns false if a vehicle's commitments cannot be kept in it. */
  adopt(draft: Draft): boolean {
    const { solution, pool } = this;
    load(solution, draft);
    this.wrecker.beginOn(draft.jobs);
    pool.clear();
    const isMended = solution.fleet.used
      .filter(({ cost }) => cost === Infinity)
      .every((tour) => this.ruin.mend(tour, Infinity));
    if (this.layout.days.exist) this.ruin.release(1);
    solution.commit(draft.jobs, draft.jobs.length);
    Object.assign(this.best, this.current(draft), solution.overloadedTours > 0 && { routeCost: UNFIT });
    return isMended && solution.penalty < Infinity;
  }

  current({ tours, jobs }: Draft = this.best): Draft {
    const { chains, routeCost, penalty } = this.solution;
    return { next: chains.next.slice(), tours, jobs, routeCost, penalty };
  }

  step(temperature: number): void {
    // Drawn first, so that a step can be given up as soon as it costs too much.
    const threshold = -temperature * Math.log(1 - this.random.next());
    this.pool.clear();
    this.haste.beginStep();
    const isRebuilt = this.reseater.isDue()
      ? this.reseater.move(threshold)
      : this.wrecker.sweep() && this.rebuilder.rebuild(threshold, this.ruin.hasCascaded);
    if (isRebuilt && this.confirm()) this.commit();
    else this.solution.rollBack();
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
    return !(solution.inspector.isHurried && changesNothing) && this.haste.confirmStep();
  }
}
