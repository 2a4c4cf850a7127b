import Flatbush from 'flatbush';
import { NONE } from '../../../engine/problem.js';
import type { Point } from '../model.js';
import { squaredGap, type Division } from './parcel.js';

/** About what one look in the index of centres takes, in distances worked out. */
const LOOK_UP = 30;

/** Parcels in clusters. No cluster is ever over its limits, unless by what is pinned to it. */
export class Assignment {
  /** By parcel; NONE if it is in none. */
  readonly clusterOf: Int32Array;
  /** By cluster. */
  readonly members: Set<number>[];
  readonly stopRoom: Float64Array;
  readonly weightRoom: Float64Array;
  /** The stops of the parcels that are in none. */
  leftOut: number;
  /** Counts distances, so that the work is bounded without a clock, and a seed always gives the same result. */
  work = 0;
  private index: Flatbush;

  constructor(
    readonly division: Division,
    public centres: readonly Point[],
  ) {
    const { parcels, capacities, mostStops } = division;
    this.clusterOf = new Int32Array(parcels.length).fill(NONE);
    this.leftOut = parcels.reduce((sum, { size }) => sum + size, 0);
    this.members = centres.map(() => new Set());
    this.stopRoom = new Float64Array(centres.length).fill(mostStops);
    this.weightRoom = Float64Array.from(capacities);
    this.index = indexOf(centres);
    parcels.forEach(({ pinnedTo }, parcel) => pinnedTo !== undefined && this.move(parcel, pinnedTo));
  }

  get squaredDistance(): number {
    return this.clusterOf.reduce(
      (sum, cluster, parcel) => sum + (cluster === NONE ? 0 : this.cost(parcel, cluster)),
      0,
    );
  }

  cost(parcel: number, cluster: number): number {
    const point = this.division.parcels[parcel];
    this.work++;
    return point.size * squaredGap(point, this.centres[cluster]);
  }

  /** Once `leaving` has made way, if it is given. */
  fits(parcel: number, cluster: number, leaving?: number): boolean {
    const { size, weight, suits, pinnedTo } = this.division.parcels[parcel];
    const freed = leaving === undefined ? undefined : this.division.parcels[leaving];
    this.work++;
    return (
      size <= this.stopRoom[cluster] + (freed?.size ?? 0) &&
      weight <= this.weightRoom[cluster] + (freed?.weight ?? 0) &&
      pinnedTo === undefined &&
      suits(cluster)
    );
  }

  /** In any cluster, whether or not that suits it. */
  hasRoomFor(parcel: number): boolean {
    const { size, weight } = this.division.parcels[parcel];
    const { stopRoom, weightRoom } = this;
    let cluster = 0;
    while (cluster < stopRoom.length && (size > stopRoom[cluster] || weight > weightRoom[cluster])) cluster++;
    this.work += cluster;
    return cluster < stopRoom.length;
  }

  /** The nearest first. */
  clustersNear({ lon, lat }: Point, count: number, accepts?: (cluster: number) => boolean): number[] {
    this.work += LOOK_UP;
    return this.index.neighbors(lon, lat, count, Infinity, accepts);
  }

  /** All those nearer to the parcel than its own, and perhaps a few more. */
  rivalsFor(parcel: number): number[] {
    const point = this.division.parcels[parcel];
    const reach = Math.sqrt(squaredGap(point, this.centres[this.clusterOf[parcel]]));
    this.work += LOOK_UP;
    return this.index.search(point.lon - reach, point.lat - reach, point.lon + reach, point.lat + reach);
  }

  move(parcel: number, cluster: number): void {
    this.count(parcel, -1);
    this.clusterOf[parcel] = cluster;
    this.count(parcel, 1);
  }

  exchange(a: number, b: number): void {
    const home = this.clusterOf[a];
    this.move(a, this.clusterOf[b]);
    this.move(b, home);
  }

  /** Moves each centre to the mean of its stops. */
  recentre(): void {
    this.centres = this.members.map((members, cluster) => {
      let [lons, lats, stops] = [0, 0, 0];
      for (const member of members) {
        const { lon, lat, size } = this.division.parcels[member];
        lons += size * lon;
        lats += size * lat;
        stops += size;
      }
      return stops > 0 ? { lon: lons / stops, lat: lats / stops } : this.centres[cluster];
    });
    this.index = indexOf(this.centres);
  }

  private count(parcel: number, sign: 1 | -1): void {
    const cluster = this.clusterOf[parcel];
    if (cluster === NONE) return;
    const { size, weight } = this.division.parcels[parcel];
    if (sign === 1) this.members[cluster].add(parcel);
    else this.members[cluster].delete(parcel);
    this.stopRoom[cluster] -= sign * size;
    this.weightRoom[cluster] -= sign * weight;
    this.leftOut -= sign * size;
  }
}

function indexOf(centres: readonly Point[]): Flatbush {
  const index = new Flatbush(centres.length);
  for (const { lon, lat } of centres) index.add(lon, lat);
  index.finish();
  return index;
}
