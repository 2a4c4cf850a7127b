import type { Annealer } from '../search/annealer.js';
import type { Tour } from '../solution/tour.js';
import { Savings } from './savings.js';

/** The savings method is run for this many sizes of vehicle at most. */
const MOST_SIZES = 8;
/** A trip is tried on this many vehicles before its jobs are left to be placed one by one. */
const MOST_TRIALS = 8;

/** Where vehicles shuttle: makes trips by the savings method, for the largest vehicles first, and deals them out. */
export function planFirstTrips(annealer: Annealer, isOver: () => boolean): void {
  const { solution, layout } = annealer;
  const { depotOf, firstNode, depotPickup, placeOf } = layout;
  const byRoom = layout.profiles.toSorted((a, b) => b.capacity[0] - a.capacity[0] || b.end.close - a.end.close || 0);
  const sizes = byRoom.filter((profile, i) => profile.capacity[0] !== byRoom[i - 1]?.capacity[0]);
  for (const profile of sizes.slice(0, MOST_SIZES)) {
    const byDepot = layout.depots.map((): number[] => []);
    for (const job of solution.absent.toArray()) byDepot[depotOf[firstNode[job]]].push(firstNode[job]);
    for (const nodes of byDepot.filter(({ length }) => length > 0)) {
      if (isOver()) return;
      const depot = placeOf[depotPickup[layout.jobOf[nodes[0]]]];
      for (const trip of new Savings(layout, profile, depot, isOver).routes(nodes, 0))
        if (trip.length > 1 && !isOver()) deal(annealer, trip, depot);
    }
  }
}

/** Adds the trip to the end of the tour where it fits and adds the least. */
function deal({ solution, layout }: Annealer, trip: readonly number[], depot: number): void {
  const { chains, fleet, timetable } = solution;
  const { jobOf, placeOf, loads, times } = layout;
  const jobs = Int32Array.from(trip, (node) => jobOf[node]);
  const load = jobs.reduce((sum, job) => sum + loads.amount[job * loads.width], 0);
  const work = trip.reduce((sum, node) => sum + times.service[node], 0);
  const mayFit = ({ profile, end, serviceCoef }: Tour): boolean =>
    load <= profile.capacity[0] &&
    !(timetable.earliestDeparture[chains.previous[end]] + work * serviceCoef > profile.end.close);
  const addedBy = ({ costs, rate, end, profile, isIdle }: Tour): number => {
    const last = chains.previous[end];
    const legs =
      costs.between(chains.place[last], depot) + costs.between(placeOf[trip[trip.length - 1]], profile.end.place);
    return (legs - chains.legCost[last]) * rate + (isIdle ? profile.openingCost : 0);
  };
  const ranked = (tours: readonly Tour[]): Tour[] =>
    tours
      .filter(mayFit)
      .sort((a, b) => addedBy(a) - addedBy(b) || a.size - b.size)
      .slice(0, MOST_TRIALS);
  const idle = fleet.idle.flatMap((tours) => tours.slice(-1));
  for (const tour of [...ranked(idle), ...ranked(fleet.used)].sort((a, b) => addedBy(a) - addedBy(b))) {
    for (const node of [solution.spareReload(jobs[0]), ...trip]) solution.attach(tour, node, chains.previous[tour.end]);
    solution.settle(tour);
    if (tour.cost < Infinity) return solution.commit(jobs, jobs.length);
    solution.rollBack();
  }
}
