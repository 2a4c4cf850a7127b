import { clock } from '../options.js';
import type { Tour } from '../solution/tour.js';
import type { Annealer } from './annealer.js';
import { COMPULSORY } from './climates.js';
import type { Allotment } from './spell.js';

/** Vehicles are dear when they cost this many times as much to have as to drive. */
const DEAR = 2;
const MOST_POOLED = 10;
const STEPS_PER_LOOK = 4;
/** The share of steps that begin at a job that is left out. */
const NEARBY = 0.5;

/**
 * Fits all jobs on fewer vehicles, whatever the driving costs. It drops a route and then favours the jobs that have
 * been left out most often, so the ones that stay out become those that are easy to place.
 */
export class Squeezer {
  /** By job: in how many steps it has been left out. */
  private readonly absences: Float64Array;
  /** By job: it is left out but is not to be chased, as it is optional or no vehicle can take it. */
  private readonly isExcused: Uint8Array;
  private mostTours = Infinity;
  private missing: number[] = [];

  constructor(private readonly annealer: Annealer) {
    this.absences = new Float64Array(annealer.layout.penalty.length);
    this.isExcused = new Uint8Array(annealer.layout.penalty.length);
  }

  /** Whether vehicles are dear or scarce in the annealer's solution, and there is hope of doing with them. */
  isCalledFor(): boolean {
    const { solution, layout, scale, best } = this.annealer;
    this.mostTours = Infinity;
    const absent = solution.absent.toArray();
    const hasIdle = solution.fleet.idle.some((tours) => tours.length > 0);
    for (const job of absent) {
      const isOptional = layout.penalty[job] < COMPULSORY * scale || layout.problem.jobs[job].rivals !== undefined;
      this.isExcused[job] = +(hasIdle || isOptional);
    }
    this.missing = absent.filter((job) => this.isExcused[job] === 0);
    if (this.missing.length > 0) return this.missing.length <= 5 + best.jobs.length / 10;
    return this.spareTour() !== undefined;
  }

  /** Any cheaper plan that it meets becomes the annealer's best. Returns the steps taken. */
  run({ until, steps }: Allotment, isOver: (steps: number) => boolean): number {
    const { annealer } = this;
    const { pool, ruin } = annealer;
    let taken = 0;
    for (; taken < steps && clock() < until && (taken % STEPS_PER_LOOK > 0 || !isOver(taken)); taken++) {
      if (this.missing.length > 0) this.step();
      else {
        const tour = this.spareTour();
        if (tour === undefined) break;
        pool.clear();
        ruin.empty(tour);
        if (annealer.layout.days.exist) ruin.release(1);
        else ruin.mend(tour, 0);
        this.mostTours = annealer.solution.fleet.used.length;
        this.commit();
      }
    }
    isOver(taken);
    return taken;
  }

  private step(): void {
    const { annealer, missing, absences } = this;
    const { solution, pool, random, placer, layout } = annealer;
    const { jobs } = annealer.best;
    pool.clear();
    const seed = random.chance(NEARBY) ? missing[random.below(missing.length)] : jobs[random.below(jobs.length)];
    annealer.haste.beginStep();
    const isRuined = annealer.wrecker.wreck(annealer.wrecker.stopOf(seed), 0);
    let burden = 0;
    let count = 0;
    const first = random.below(missing.length);
    for (; count < Math.min(MOST_POOLED, missing.length); count++) {
      const job = missing[(first + count) % missing.length];
      pool.add(job);
      burden += absences[job];
    }
    pool.shuffle();
    const isBetter = (): boolean => count > 0 || burden > 0;
    for (let i = 0; i < pool.size && isRuined && isBetter(); i++) {
      if (placer.insert(pool.jobs[i], Infinity, true, solution.fleet.used.length < this.mostTours)) continue;
      count -= layout.penalty[pool.jobs[i]] === Infinity ? Infinity : 1;
      burden -= layout.penalty[pool.jobs[i]] === Infinity ? Infinity : absences[pool.jobs[i]];
    }
    if (isRuined && isBetter() && annealer.haste.confirmStep()) this.commit();
    else solution.rollBack();
    for (const job of this.missing) absences[job]++;
  }

  private commit(): void {
    const { annealer } = this;
    annealer.commit();
    this.missing = annealer.solution.absent.toArray().filter((job) => this.isExcused[job] === 0);
  }

  /** The tour that is easiest to do without, if vehicles are dear and the others could hold its load. */
  private spareTour(): Tour | undefined {
    const { solution, layout } = this.annealer;
    const { used } = solution.fleet;
    const { next } = solution.chains;
    const fixed = used.reduce((sum, { profile }) => sum + profile.openingCost, 0);
    if (used.length < 2 || fixed <= DEAR * (solution.routeCost - fixed)) return undefined;
    const { room, width } = solution.trips;
    const spare = Array.from({ length: width }, (_, k) =>
      used.reduce((sum, { start }) => sum + room[start * width + k], 0),
    );
    const difficulty = (tour: Tour): number => {
      let sum = 0;
      for (let node = next[tour.start]; node !== tour.end; node = next[node])
        sum += 1 + (this.absences[layout.jobOf[node]] ?? 0);
      return sum;
    };
    return used
      .filter(
        ({ profile }) =>
          profile.type.commitment === undefined && spare.every((amount, k) => amount >= profile.capacity[k]),
      )
      .map((tour) => ({ tour, difficulty: difficulty(tour) }))
      .sort((a, b) => a.difficulty - b.difficulty)[0]?.tour;
  }
}
