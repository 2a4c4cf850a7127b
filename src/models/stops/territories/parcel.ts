import type { Point } from '../model.js';

/** A unit as k-means sees it: at the mean of its stops. */
export interface Parcel extends Point {
  /** How many stops it has. */
  readonly size: number;
  readonly weight: number;
  /** Whether it may go to that vehicle's cluster. */
  readonly suits: (cluster: number) => boolean;
  /** Set if it has a fixed stop. It goes there whether it fits or not. */
  readonly pinnedTo?: number;
}

/** What is to be divided, and how much each cluster takes. */
export interface Division {
  readonly parcels: readonly Parcel[];
  readonly mostStops: number;
  /** By cluster. */
  readonly capacities: readonly number[];
}

/** Squared degrees on the plane of longitude and latitude. */
export function squaredGap(a: Point, b: Point): number {
  const east = a.lon - b.lon;
  const north = a.lat - b.lat;
  return east * east + north * north;
}
