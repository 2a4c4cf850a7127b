import { NONE } from '../../../engine/problem.js';
import type { Random } from '../../../engine/random.js';
import type { Point } from '../model.js';
import { Assignment, type Effort } from './assignment.js';
import { squaredGap, type Division, type Parcel } from './parcel.js';

const MOST_STARTS = 20;
const MOST_ROUNDS = 100;
/** A few tenths of a second. The first round of the first start is finished whatever it takes. */
const MOST_DISTANCES = 2e7;

export interface Clustering {
  /** By parcel; NONE if it fits nowhere. */
  readonly clusterOf: Int32Array;
  readonly centres: readonly Point[];
  /** In stops. */
  readonly leftOut: number;
  readonly squaredDistance: number;
}

/** Of several starts, the one that leaves fewest stops out, and then has the least squared distance. */
export function kMeans(division: Division, random: Random): Clustering {
  const effort = { left: MOST_DISTANCES };
  let best = settle(division, seedCentres(division, random), effort);
  for (let start = 1; start < MOST_STARTS && effort.left > 0; start++) {
    const next = settle(division, seedCentres(division, random), effort);
    if (isBetter(next, best)) best = next;
  }
  return best;
}

function isBetter(a: Clustering, b: Clustering): boolean {
  return a.leftOut === b.leftOut ? a.squaredDistance < b.squaredDistance : a.leftOut < b.leftOut;
}

/** k-means++: each centre is a parcel, drawn by its squared distance from the nearest of those so far. */
function seedCentres({ parcels, capacities }: Division, random: Random): Point[] {
  const gaps = new Float64Array(parcels.length).fill(Infinity);
  let total = 0;
  return capacities.map(() => {
    let drawn = random.next() * total;
    const chosen = gaps.findIndex((gap) => (drawn -= gap) < 0);
    const { lon, lat } = parcels[total > 0 && chosen >= 0 ? chosen : random.below(parcels.length)];
    const centre = { lon, lat };
    total = 0;
    for (let parcel = 0; parcel < parcels.length; parcel++) {
      total += gaps[parcel] = Math.min(gaps[parcel], squaredGap(parcels[parcel], centre));
    }
    return centre;
  });
}

function settle(division: Division, centres: readonly Point[], effort: Effort): Clustering {
  let best = round(division, centres, effort);
  for (let count = 1; count < MOST_ROUNDS && effort.left > 0; count++) {
    const next = round(division, best.centres, effort);
    if (!isBetter(next, best)) break;
    best = next;
  }
  return best;
}

/** Assigns the parcels, and moves each centre to the mean of its stops. */
function round(division: Division, centres: readonly Point[], effort: Effort): Clustering {
  const { parcels } = division;
  const regrets = parcels.map((parcel) => regretOf(parcel, centres));
  effort.left -= parcels.length * centres.length;
  const order = [...parcels.keys()].sort((a, b) => regrets[b] - regrets[a]);
  let assignment = new Assignment(division, centres, effort).fill(order);
  if (assignment.leftOut > 0) {
    // Bulky ones first pack more tightly.
    order.sort((a, b) => parcels[b].size - parcels[a].size || parcels[b].weight - parcels[a].weight);
    const packed = new Assignment(division, centres, effort).fill(order);
    if (packed.leftOut < assignment.leftOut) assignment = packed;
  }
  assignment.tidy();

  const { clusterOf, leftOut } = assignment;
  const sums = centres.map(() => ({ lon: 0, lat: 0, size: 0 }));
  parcels.forEach(({ lon, lat, size }, parcel) => {
    if (clusterOf[parcel] === NONE) return;
    const sum = sums[clusterOf[parcel]];
    sum.lon += size * lon;
    sum.lat += size * lat;
    sum.size += size;
  });
  const moved = sums.map(({ lon, lat, size }, at) => (size > 0 ? { lon: lon / size, lat: lat / size } : centres[at]));
  const squaredDistance = parcels.reduce(
    (sum, parcel, at) => (clusterOf[at] === NONE ? sum : sum + parcel.size * squaredGap(parcel, moved[clusterOf[at]])),
    0,
  );
  return { clusterOf, centres: moved, leftOut, squaredDistance };
}

/** What it loses if it cannot have the nearest centre. */
function regretOf(parcel: Parcel, centres: readonly Point[]): number {
  let [least, second] = [Infinity, Infinity];
  for (const centre of centres) {
    const gap = squaredGap(parcel, centre);
    second = Math.min(second, Math.max(least, gap));
    least = Math.min(least, gap);
  }
  return second === Infinity ? 0 : second - least;
}
