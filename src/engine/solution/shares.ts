import type { Problem } from '../problem.js';
import type { Fleet } from './fleet.js';
import type { Tour } from './tour.js';

/** A tour this many stops shorter than the longest counts for nothing, however smooth the cost. */
const REACH = 12;

function hasSharedCosts({ longestRouteCost, surcharges = [] }: Problem): boolean {
  return Boolean(longestRouteCost) || surcharges.some(({ flatCost }) => flatCost > 0);
}

/**
 * The costs that tours bear together: for the longest, and for flat surcharges. Where several tours cause such a cost,
 * mending one gains nothing, so the search is led by a smooth version of it in which each of them counts.
 */
export class Shares {
  readonly exist: boolean;
  /** As of the last commit: the true cost, and the smooth one. */
  committed = 0;
  private committedSmooth = 0;
  private smoothness = 0;
  /** By how many stops a tour is shorter than the longest: what it counts for. */
  private readonly weights = new Float64Array(REACH);

  constructor(
    private readonly problem: Problem,
    private readonly fleet: Fleet,
  ) {
    this.exist = hasSharedCosts(problem);
  }

  /** From 0, for the true cost, to 1. Nothing may be uncommitted. */
  smooth(smoothness: number): void {
    if (!this.exist) return;
    this.smoothness = smoothness;
    for (let gap = 0; gap < REACH; gap++) this.weights[gap] = smoothness > 0 ? Math.exp(-gap / smoothness) : 1;
    this.committedSmooth = this.now();
  }

  /** The smooth cost of the tours as they were last settled. */
  now(): number {
    return this.exist ? this.cost(this.smoothness, undefined, 0, 0) : 0;
  }

  change(): number {
    return this.now() - this.committedSmooth;
  }

  /** What it would add if one tour had that many stops and paid those surcharges. */
  changeIf(tour: Tour, size: number, surcharged: number): number {
    return this.exist ? this.cost(this.smoothness, tour, size, surcharged) - this.now() : 0;
  }

  commit(): void {
    this.committed = this.cost(0, undefined, 0, 0);
    this.committedSmooth = this.now();
  }

  private cost(smoothness: number, changed: Tour | undefined, size: number, surcharged: number): number {
    const { longestRouteCost = 0, surcharges } = this.problem;
    let cost = longestRouteCost === 0 ? 0 : longestRouteCost * this.longest(smoothness, changed, size);
    for (let bit = 0; surcharges !== undefined && bit < surcharges.length; bit++) {
      let payers = (surcharged >> bit) & 1;
      for (const tour of this.fleet.used) if (tour !== changed) payers += (tour.surcharged >> bit) & 1;
      if (payers > 0) cost += surcharges[bit].flatCost * (1 - smoothness / (1 + payers));
    }
    return cost;
  }

  private longest(smoothness: number, changed: Tour | undefined, size: number): number {
    const { used } = this.fleet;
    let most = size;
    for (const tour of used) if (tour !== changed) most = Math.max(most, tasksOn(tour));
    if (smoothness === 0 || most === 0) return most;
    let sum = changed === undefined || most - size >= REACH ? 0 : this.weights[most - size];
    for (const tour of used)
      if (tour !== changed && most - tasksOn(tour) < REACH) sum += this.weights[most - tasksOn(tour)];
    return most + smoothness * Math.log(sum);
  }
}

function tasksOn({ size, profile }: Tour): number {
  return size + (profile.type.commitment?.locked.length ?? 0);
}
