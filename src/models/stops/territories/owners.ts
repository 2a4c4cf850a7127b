import type { Vehicle } from '../model.js';
import type { Assignment } from './assignment.js';
import { squaredGap } from './parcel.js';

const MOST_PAIRS = 2e6;

/**
 * By cluster: its vehicle. k-means knows nothing of depots, so two vehicles exchange clusters wherever both can take
 * the other's, and that brings the clusters nearer to their starts and ends.
 */
export function ownersOf({ division, members, centres }: Assignment, vehicles: readonly Vehicle[]): number[] {
  const { parcels, capacities } = division;
  const contents = members.map((own) => Array.from(own, (parcel) => parcels[parcel]));
  const weights = contents.map((own) => own.reduce((sum, { weight }) => sum + weight, 0));
  const canTake = (vehicle: number, cluster: number): boolean =>
    weights[cluster] <= capacities[vehicle] &&
    contents[cluster].every(({ pinnedTo, suits }) => pinnedTo === undefined && suits(vehicle));
  const gap = (vehicle: number, cluster: number): number => {
    const { start, end } = vehicles[vehicle];
    if (contents[cluster].length === 0) return 0;
    return (start ? squaredGap(start, centres[cluster]) : 0) + (end ? squaredGap(end, centres[cluster]) : 0);
  };

  const owners = [...centres.keys()];
  let pairsLeft = MOST_PAIRS;
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (let a = 0; a < owners.length && pairsLeft > 0; a++) {
      for (let b = 0; b < a; b++, pairsLeft--) {
        const [first, second] = [owners[a], owners[b]];
        const isNearer = gap(first, b) + gap(second, a) < gap(first, a) + gap(second, b);
        if (!isNearer || !canTake(first, b) || !canTake(second, a)) continue;
        [owners[a], owners[b], hasChanged] = [second, first, true];
      }
    }
  }
  return owners;
}
