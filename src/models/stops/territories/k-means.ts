import type { Random } from '../../../engine/random.js';
import type { Point } from '../model.js';
import { Assignment } from './assignment.js';
import { placeEach, squeezeIn } from './packing.js';
import { squaredGap, type Division } from './parcel.js';
import { tidy } from './tidying.js';

const MOST_STARTS = 20;
const MOST_ROUNDS = 100;
// These count distances worked out. No start begins after the first figure, and the others bound the parts of each.
const WORK_FOR_STARTS = 1e7;
const WORK_FOR_PACKING = 1e7;
const WORK_FOR_TIDYING = { perParcel: 5000, most: 1e8 };

/** Of several starts, the one that leaves fewest stops out, and then has the least squared distance. */
export function kMeans(division: Division, random: Random): Assignment {
  let best = settle(division, seedCentres(division, random));
  for (let start = 1, { work } = best; start < MOST_STARTS && work < WORK_FOR_STARTS; start++) {
    const next = settle(division, seedCentres(division, random));
    work += next.work;
    if ((next.leftOut - best.leftOut || next.squaredDistance - best.squaredDistance) < 0) best = next;
  }
  return best;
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

function settle(division: Division, centres: readonly Point[]): Assignment {
  const { parcels } = division;
  const assignment = new Assignment(division, centres);
  const regrets = parcels.map((_, parcel) => regretOf(assignment, parcel));
  // A large unit that came late would find only scraps of room.
  const order = [...parcels.keys()].sort((a, b) => parcels[b].size - parcels[a].size || regrets[b] - regrets[a]);
  placeEach(assignment, order);
  squeezeIn(assignment, assignment.work + WORK_FOR_PACKING);

  const mostWork = assignment.work + Math.min(WORK_FOR_TIDYING.perParcel * parcels.length, WORK_FOR_TIDYING.most);
  assignment.recentre();
  for (let round = 0; round < MOST_ROUNDS && tidy(assignment, mostWork); round++) assignment.recentre();
  placeEach(assignment, order);
  assignment.recentre();
  return assignment;
}

/** What it loses if it cannot have the nearest centre. */
function regretOf(assignment: Assignment, parcel: number): number {
  const [nearest, second = nearest] = assignment.clustersNear(assignment.division.parcels[parcel], 2);
  return assignment.cost(parcel, second) - assignment.cost(parcel, nearest);
}
