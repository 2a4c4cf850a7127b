import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { specialised } from '../specialise.js';
import { Crossing } from './crossing.js';
import type { Ruin } from './ruin.js';
import type { VehicleChange } from './vehicle-change.js';

/** The chances that a step does each thing besides removing strings. */
const CHANCES = { changeVehicle: 0.1, closeTour: 0.01, closeRound: 0.1, cross: 0.6 };
/** A tour longer than this is closed less often, in proportion, as that takes longer and succeeds less. */
const SHORT_TOUR = 20;
/** Crossing may give back this share of what the removals saved. */
const CROSSING_SHARE = 0.4;
/** The chance that a step begins at a job that is left out. */
const ABSENT_SEED = 0.1;
/** The sweep moves on by this many jobs a step, and a step begins up to `spread` jobs ahead of it. */
const SWEEP = { pace: 0.2, spread: 24 };
/**
 * A step that reaches all days takes longer by about the days that it prices and the visits that it moves. For each of
 * those, `oneDay` steps keep to one day. `release` is the chance that it frees a removed visit's whole job.
 */
const DAYS = { oneDay: 0.5, release: 0.9 };
/** Up to this many jobs that are left out join a step; now and then, all that are near. */
const ABSENT = { most: 10, chanceOfAll: 0.03 };
/** A step is given up if making one tour feasible again takes more removals than this. */
const MOST_MENDED = 40;
/** A leg that costs this many typical ones is as good as forbidden. */
const WILD = 10_000;

/** The first half of a step: it takes part of the solution apart, and leaves every tour settled and feasible. */
export class Wrecker {
  /** What a typical leg costs. */
  scale = Infinity;
  /** The jobs to begin steps at, with near ones near each other, and where the sweep through them stands. */
  private readonly jobs: Int32Array;
  private jobCount = 0;
  private cursor = 0;
  private readonly layout: Layout;
  private readonly crossing: Crossing;
  private readonly crossingChance: number;
  private readonly oneDayChance: number;

  constructor(
    private readonly solution: Solution,
    private readonly ruin: Ruin,
    private readonly vehicles: VehicleChange,
    private readonly random: Random,
  ) {
    this.layout = solution.layout;
    this.jobs = new Int32Array(this.layout.penalty.length);
    this.crossing = specialised(new Crossing(solution));
    const { count, visits, jobs } = this.layout.days;
    this.oneDayChance = 1 - 1 / (1 + DAYS.oneDay * (count + visits / jobs));
    // Crossing would take stops to a route whose centre is not the nearest, or to another owner.
    this.crossingChance = this.layout.problem.clustering?.isEnforced || this.layout.days.owners > 0 ? 0 : CHANCES.cross;
  }

  /** These are the jobs to begin steps at from now on. */
  beginOn(jobs: Int32Array): void {
    const { placeOf, firstNode } = this.layout;
    this.jobs.set(jobs.toSorted((a, b) => placeOf[firstNode[a]] - placeOf[firstNode[b]]));
    this.jobCount = jobs.length;
    this.cursor = this.random.below(jobs.length);
  }

  /** Steps sweep the map, so all jobs get an equal turn, and a step's data is mostly still in the processor's cache. */
  sweep(): boolean {
    const { random } = this;
    if (this.layout.days.exist && random.chance(this.oneDayChance)) return this.wreckDay();
    if (this.solution.absent.size === 0) return this.wreck(this.nextSeed(), 0);
    const most = random.chance(ABSENT.chanceOfAll) ? this.layout.neighbours.count + 1 : ABSENT.most;
    return this.wreck(this.nextSeed(), 1 + random.below(most));
  }

  /** Leaves every job its days. */
  wreckDay(): boolean {
    const seed = this.ruin.standInFor(this.nextSeed());
    return seed >= this.layout.days.tasks && this.wreck(seed, 0);
  }

  /** Returns false if it could not make a tour feasible again. From a job that has visits, it reaches all days. */
  wreck(seed: number, absentWanted: number): boolean {
    const { solution, random, ruin, vehicles } = this;
    const { absent, fleet, touched } = solution;
    const { days } = this.layout;
    const served = (this.jobCount - absent.size) * (days.exist ? days.visits / days.jobs : 1);
    ruin.around(seed, served / Math.max(1, fleet.used.length), absentWanted);
    if (solution.touchedCount > 0) {
      if (vehicles.isPossible && random.chance(CHANCES.changeVehicle)) vehicles.change(touched[0]);
      const last = touched[solution.touchedCount - 1];
      const mayPay = vehicles.choiceMatters || absent.size > 0;
      if (mayPay && random.chance(CHANCES.closeTour * Math.min(1, SHORT_TOUR / last.size))) ruin.empty(last);
      else if (days.exist && seed < days.tasks && random.chance(CHANCES.closeRound)) this.closeRound(last);
    }
    if (!(days.exist && seed < days.tasks ? ruin.release(DAYS.release, WILD * this.scale) : this.mendAll()))
      return false;
    return ruin.cutCount < 2 || !random.chance(this.crossingChance) || this.crossAtCuts();
  }

  /** One of the job's stops. */
  stopOf(job: number): number {
    const { firstNode, secondNode, bundles, problem } = this.layout;
    if (bundles.holds(job)) return problem.jobs[job].tasks[this.random.below(problem.jobs[job].tasks.length)];
    return secondNode[job] !== NONE && this.random.chance(0.5) ? secondNode[job] : firstNode[job];
  }

  /** Empties a tour, and the like ones of other days: those that share a job with it. None pays to close alone. */
  private closeRound(tour: Tour): void {
    const { solution, ruin } = this;
    const { days, jobOf, firstNode } = this.layout;
    const visit = jobOf[solution.chains.previous[tour.end]] ?? NONE;
    if (tour.size === 0 || visit === NONE || !this.random.chance(Math.min(1, SHORT_TOUR / 2 / tour.size) ** 2)) return;
    for (let day = 0; day < days.count; day++) {
      const other = solution.tourOf(firstNode[days.visitOn(days.jobOf(visit), day)]);
      if (other !== undefined) ruin.empty(other);
    }
  }

  private mendAll(): boolean {
    const { solution } = this;
    for (let i = 0; i < solution.touchedCount; i++) {
      if (!this.ruin.mend(solution.touched[i], MOST_MENDED, WILD * this.scale)) return false;
    }
    return true;
  }

  private nextSeed(): number {
    const { random, jobCount } = this;
    const { absent } = this.solution;
    if (absent.size > 0 && random.chance(ABSENT_SEED)) return this.stopOf(absent.members[random.below(absent.size)]);
    this.cursor += SWEEP.pace;
    if (this.cursor >= jobCount) this.cursor = 0;
    return this.stopOf(this.jobs[((this.cursor | 0) + random.below(SWEEP.spread)) % jobCount]);
  }

  private crossAtCuts(): boolean {
    const { solution, random, ruin } = this;
    const { cuts, cutCount } = ruin;
    const i = random.below(cutCount);
    const a = cuts[i];
    const b = cuts[(i + 1 + random.below(cutCount - 1)) % cutCount];
    const first = solution.tourOf(a);
    const second = solution.tourOf(b);
    if (first === undefined || second === undefined || first.profile.day !== second.profile.day) return true;
    if (!this.crossing.cross(a, b, -CROSSING_SHARE * solution.routeCostChange())) return true;
    return ruin.mend(first, 0) && ruin.mend(second, 0);
  }
}
