import { NONE } from '../../../engine/problem.js';
import type { Assignment } from './assignment.js';

/** An exchange must gain more than this share of what it alters, or rounding could undo it for ever. */
const LEAST_GAIN = 1e-9;

/** Takes each parcel to a nearer centre if there is room, or an exchange that pays. False if none could go. */
export function tidy(assignment: Assignment, mostWork: number): boolean {
  const { clusterOf } = assignment;
  /** By two clusters: the least that any member of the first was found to lose by going to the second. */
  const leastLosses = new Map<number, number>();
  let hasChanged = false;
  for (let parcel = 0; parcel < clusterOf.length && assignment.work < mostWork; parcel++) {
    if (clusterOf[parcel] !== NONE && improve(assignment, parcel, leastLosses)) hasChanged = true;
  }
  return hasChanged;
}

function improve(assignment: Assignment, parcel: number, leastLosses: Map<number, number>): boolean {
  const home = assignment.clusterOf[parcel];
  const present = assignment.cost(parcel, home);
  let best = { gain: present * LEAST_GAIN, cluster: NONE, partner: NONE };
  for (const cluster of assignment.rivalsFor(parcel)) {
    const gain = present - assignment.cost(parcel, cluster);
    if (gain <= best.gain) continue;
    if (assignment.fits(parcel, cluster)) {
      best = { gain, cluster, partner: NONE };
      continue;
    }
    const pair = cluster * assignment.centres.length + home;
    if (gain - (leastLosses.get(pair) ?? -Infinity) <= best.gain) continue;
    let leastLoss = Infinity;
    for (const partner of assignment.members[cluster]) {
      const loss = assignment.cost(partner, home) - assignment.cost(partner, cluster);
      leastLoss = Math.min(leastLoss, loss);
      if (gain - loss <= best.gain) continue;
      if (assignment.fits(parcel, cluster, partner) && assignment.fits(partner, home, parcel)) {
        best = { gain: gain - loss, cluster, partner };
      }
    }
    leastLosses.set(pair, leastLoss);
  }
  if (best.partner !== NONE) assignment.exchange(parcel, best.partner);
  else if (best.cluster !== NONE) assignment.move(parcel, best.cluster);
  return best.cluster !== NONE;
}
