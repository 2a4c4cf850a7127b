import { NONE } from '../../../engine/problem.js';
import type { Point } from '../model.js';
import { squaredGap, type Division } from './parcel.js';

/** A change must gain more than this share of what it alters, or rounding could undo it for ever. */
const LEAST_GAIN = 1e-9;

/** Counts distances worked out, so that the work is bounded without a clock and a seed always gives the same result. */
export interface Effort {
  left: number;
}

/** Parcels in the clusters round given centres. No cluster is ever over its limits, unless by what is pinned to it. */
export class Assignment {
  /** By parcel; NONE if it is in none. */
  readonly clusterOf: Int32Array;
  /** The stops of those that are in none. */
  leftOut: number;
  private readonly members: Set<number>[];
  private readonly stopRoom: Float64Array;
  private readonly weightRoom: Float64Array;

  constructor(
    private readonly division: Division,
    private readonly centres: readonly Point[],
    private readonly effort: Effort,
  ) {
    const { parcels, capacities, mostStops } = division;
    this.clusterOf = new Int32Array(parcels.length).fill(NONE);
    this.leftOut = parcels.reduce((sum, { size }) => sum + size, 0);
    this.members = centres.map(() => new Set());
    this.stopRoom = new Float64Array(centres.length).fill(mostStops);
    this.weightRoom = Float64Array.from(capacities);
    parcels.forEach(({ pinnedTo }, parcel) => pinnedTo !== undefined && this.move(parcel, pinnedTo));
  }

  /** Gives each parcel in turn the nearest cluster with room, and then makes room for those that found none. */
  fill(order: readonly number[]): this {
    const isLeft = (parcel: number): boolean => this.clusterOf[parcel] === NONE;
    for (const parcel of order) if (isLeft(parcel)) this.move(parcel, this.nearestWithRoom(parcel));
    for (const parcel of order.filter(isLeft)) this.squeezeIn(parcel);
    return this;
  }

  /** Moves and exchanges parcels while that brings them nearer to their centres. */
  tidy(): void {
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      for (let parcel = 0; parcel < this.clusterOf.length && this.effort.left > 0; parcel++) {
        if (this.clusterOf[parcel] !== NONE && this.improve(parcel)) hasChanged = true;
      }
    }
  }

  private improve(parcel: number): boolean {
    const home = this.clusterOf[parcel];
    const present = this.cost(parcel, home);
    for (let cluster = 0; cluster < this.centres.length; cluster++) {
      const gain = present - this.cost(parcel, cluster);
      if (gain <= 0) continue;
      const partner = this.fits(parcel, cluster) ? NONE : this.bestPartner(parcel, cluster, gain * (1 - LEAST_GAIN));
      if (partner === undefined) continue;
      this.move(parcel, cluster);
      if (partner !== NONE) this.move(partner, home);
      return true;
    }
    return false;
  }

  /** The member of a cluster that loses least by changing places with the parcel, if that is under `mostLoss`. */
  private bestPartner(parcel: number, cluster: number, mostLoss: number): number | undefined {
    const home = this.clusterOf[parcel];
    let best: number | undefined;
    for (const member of this.members[cluster]) {
      const loss = this.cost(member, home) - this.cost(member, cluster);
      if (loss >= mostLoss || !this.fits(parcel, cluster, member) || !this.fits(member, home, parcel)) continue;
      [best, mostLoss] = [member, loss];
    }
    return best;
  }

  /** Takes the place of a parcel for which another cluster has room. */
  private squeezeIn(parcel: number): void {
    let best: { member: number; refuge: number; cost: number } | undefined;
    for (let member = 0; member < this.clusterOf.length && this.effort.left-- > 0; member++) {
      const cluster = this.clusterOf[member];
      if (cluster === NONE || !this.fits(parcel, cluster, member)) continue;
      const refuge = this.nearestWithRoom(member);
      if (refuge === NONE) continue;
      const cost = this.cost(parcel, cluster) + this.cost(member, refuge) - this.cost(member, cluster);
      if (!best || cost < best.cost) best = { member, refuge, cost };
    }
    if (!best) return;
    this.move(parcel, this.clusterOf[best.member]);
    this.move(best.member, best.refuge);
  }

  /** Other than its own. */
  private nearestWithRoom(parcel: number): number {
    let [best, least] = [NONE, Infinity];
    for (let cluster = 0; cluster < this.centres.length; cluster++) {
      const cost = this.cost(parcel, cluster);
      if (cost < least && cluster !== this.clusterOf[parcel] && this.fits(parcel, cluster)) {
        [best, least] = [cluster, cost];
      }
    }
    return best;
  }

  /** Once `leaving` has made way, if it is given. */
  private fits(parcel: number, cluster: number, leaving?: number): boolean {
    const { size, weight, suits, pinnedTo } = this.division.parcels[parcel];
    const freed = leaving === undefined ? undefined : this.division.parcels[leaving];
    return (
      size <= this.stopRoom[cluster] + (freed?.size ?? 0) &&
      weight <= this.weightRoom[cluster] + (freed?.weight ?? 0) &&
      pinnedTo === undefined &&
      suits(cluster)
    );
  }

  private cost(parcel: number, cluster: number): number {
    const point = this.division.parcels[parcel];
    this.effort.left--;
    return point.size * squaredGap(point, this.centres[cluster]);
  }

  private move(parcel: number, cluster: number): void {
    this.count(parcel, -1);
    this.members[this.clusterOf[parcel]]?.delete(parcel);
    this.clusterOf[parcel] = cluster;
    this.members[cluster]?.add(parcel);
    this.count(parcel, 1);
  }

  private count(parcel: number, sign: 1 | -1): void {
    const cluster = this.clusterOf[parcel];
    if (cluster === NONE) return;
    const { size, weight } = this.division.parcels[parcel];
    this.stopRoom[cluster] -= sign * size;
    this.weightRoom[cluster] -= sign * weight;
    this.leftOut -= sign * size;
  }
}
