import { shortfallCost } from '../evaluate/rules/shortfall.js';
import type { Placer } from '../insertion/inserter.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Crowding } from './crowding.js';
import type { Pool } from './pool.js';
import type { VehicleChange } from './vehicle-change.js';

const CHANCES = {
  /** Jobs may pay only together, so some steps take on a job for more than its own penalty. */
  hope: 0.3,
  /** The first job of a new tour never pays for it alone, so some steps put it on one regardless. */
  openTour: 0.02,
  /** Where some jobs fit only once others are in place, some steps put off a job that does not fit yet. */
  retry: 0.2,
};
const RETRIES_PER_JOB = 8;

/** The second half of a step: it puts each pooled job at its cheapest place, in turn. */
export class Rebuilder {
  constructor(
    private readonly solution: Solution,
    private readonly pool: Pool,
    private readonly placer: Placer,
    private readonly vehicles: VehicleChange,
    private readonly crowding: Crowding,
    private readonly random: Random,
  ) {}

  /** Places the pooled jobs, or leaves them out. Returns whether the whole step adds less than the threshold. */
  rebuild(threshold: number, dependsOnOrder: boolean): boolean {
    const { solution, pool, random, placer } = this;
    const { penalty, isTimed } = solution.layout;
    const { absent } = solution;
    pool.shuffle(absent.size > 0);
    const hope = random.chance(CHANCES.hope) ? 1 / (1 - random.next()) : 1;
    let opened =
      (this.vehicles.choiceMatters || isTimed) && random.chance(CHANCES.openTour) ? this.vehicles.anyIdle() : undefined;
    let penaltyChange = 0;
    let retries = dependsOnOrder && random.chance(CHANCES.retry) ? RETRIES_PER_JOB * pool.size : 0;
    let costAhead = 0;
    for (let i = 0; i < pool.size; i++) costAhead += this.leastCost(pool.jobs[i]);
    for (let i = 0; i < pool.size; i++) {
      const job = pool.jobs[i];
      const wasAbsent = absent.size > 0 && absent.has(job);
      const budget =
        threshold -
        solution.routeCostChange() -
        this.crowding.leastChange(pool.size - i) -
        (costAhead - this.leastCost(job)) -
        penaltyChange +
        this.penaltiesAtStake(i) +
        (i + 1 < pool.size ? this.reliefAtStake(costAhead - this.leastCost(job)) : 0);
      const isPlaced =
        opened === undefined
          ? placer.insert(job, Math.min(budget, penalty[job] * hope), true)
          : placer.insertOn(opened, job, budget + shortfallCost(opened.profile.type.leastTasks, 1)) ||
            placer.insert(job, Math.min(budget, penalty[job]), true);
      opened = undefined;
      if (!isPlaced && retries > 0 && i + 1 < pool.size) {
        retries--;
        pool.swap(i, i + 1 + random.below(pool.size - i - 1));
        i--;
        continue;
      }
      if (!isPlaced && penalty[job] >= budget) return false;
      costAhead -= this.leastCost(job);
      if (isPlaced === wasAbsent) penaltyChange += isPlaced ? -penalty[job] : penalty[job];
    }
    return solution.routeCostChange() + this.crowding.change() + penaltyChange < threshold;
  }

  /** The least that a pooled job can cost, placed or left out. */
  private leastCost(job: number): number {
    const { penalty, leastCosts } = this.solution.layout;
    return Math.min(penalty[job], leastCosts.beforeDriving[job]);
  }

  /** The most that the rest of the pool can save on the tours, as by filling waits. `costAhead` is the least that it costs. */
  private reliefAtStake(costAhead: number): number {
    const { touched, touchedCount, layout } = this.solution;
    let waiting = 0;
    let savable = 0;
    for (let i = 0; i < touchedCount; i++) {
      waiting += touched[i].waitingCost;
      savable += touched[i].savableCost;
    }
    return savable + (layout.waitingPays ? waiting : Math.min(waiting, costAhead));
  }

  /** The most that the rest of the pool can save, by bringing in the jobs that were left out. */
  private penaltiesAtStake(from: number): number {
    const { pool } = this;
    const { absent } = this.solution;
    let sum = 0;
    for (let i = from; i < pool.size && absent.size > 0; i++)
      if (absent.has(pool.jobs[i])) sum += this.solution.layout.penalty[pool.jobs[i]];
    return sum;
  }
}
