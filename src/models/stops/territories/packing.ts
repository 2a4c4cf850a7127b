// Gets as many stops as it can into clusters. How compact those are is of less concern here.
import { NONE } from '../../../engine/problem.js';
import type { Assignment } from './assignment.js';

/** Gives each parcel that has no cluster the nearest one with room. */
export function placeEach(assignment: Assignment, order: Iterable<number>): void {
  for (const parcel of order) {
    if (assignment.clusterOf[parcel] === NONE) assignment.move(parcel, nearestWithRoom(assignment, parcel));
  }
}

/** Makes room for the parcels that found none, the lightest first, until the assignment's work has reached `mostWork`. */
export function squeezeIn(assignment: Assignment, mostWork: number): void {
  const { clusterOf, weightRoom, division } = assignment;
  const { parcels } = division;
  const left = [...parcels.keys()].filter((parcel) => clusterOf[parcel] === NONE);
  for (const parcel of left.sort((a, b) => parcels[a].weight - parcels[b].weight)) {
    const spare = weightRoom.reduce((sum, room) => sum + Math.max(0, room), 0);
    if (assignment.work > mostWork || parcels[parcel].weight > spare) return;
    if (!lightenFor(assignment, parcel, mostWork)) displace(assignment, parcel, mostWork);
  }
}

function nearestWithRoom(assignment: Assignment, parcel: number): number {
  // The index is slow to find that there is none.
  if (!assignment.hasRoomFor(parcel)) return NONE;
  const hasRoom = (cluster: number): boolean =>
    cluster !== assignment.clusterOf[parcel] && assignment.fits(parcel, cluster);
  return assignment.clustersNear(assignment.division.parcels[parcel], 1, hasRoom)[0] ?? NONE;
}

/** A cluster with room for the parcel's stops trades heavy members for lighter ones, until it can bear its weight. */
function lightenFor(assignment: Assignment, parcel: number, mostWork: number): boolean {
  const { parcels, capacities } = assignment.division;
  const { size, weight, suits } = parcels[parcel];
  const couldTake = (it: number): boolean => size <= assignment.stopRoom[it] && weight <= capacities[it] && suits(it);
  const cluster: number | undefined = assignment.clustersNear(parcels[parcel], 1, couldTake)[0];
  if (cluster === undefined) return false;
  const hasSpare = (other: number): boolean => other !== cluster && assignment.weightRoom[other] > 0;
  for (const other of assignment.clustersNear(assignment.centres[cluster], Infinity, hasSpare)) {
    for (const heavy of Array.from(assignment.members[cluster])) {
      if (assignment.fits(parcel, cluster) || assignment.work > mostWork || !hasSpare(other)) break;
      const light = Array.from(assignment.members[other]).find(
        (it) =>
          assignment.fits(heavy, other, it) &&
          parcels[it].weight < parcels[heavy].weight &&
          assignment.fits(it, cluster, heavy),
      );
      if (light !== undefined) assignment.exchange(heavy, light);
    }
  }
  if (!assignment.fits(parcel, cluster)) return false;
  assignment.move(parcel, cluster);
  return true;
}

/** The parcel takes the place of one for which another cluster has room. */
function displace(assignment: Assignment, parcel: number, mostWork: number): void {
  const point = assignment.division.parcels[parcel];
  for (const cluster of assignment.clustersNear(point, Infinity, point.suits)) {
    for (const member of assignment.members[cluster]) {
      if (assignment.work > mostWork) return;
      const refuge = assignment.fits(parcel, cluster, member) ? nearestWithRoom(assignment, member) : NONE;
      if (refuge === NONE) continue;
      assignment.move(member, refuge);
      assignment.move(parcel, cluster);
      return;
    }
  }
}
