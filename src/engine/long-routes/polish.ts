import { clock } from '../options.js';
import type { Annealer } from '../search/annealer.js';
import type { Allotment } from '../search/spell.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { Candidates } from './candidates.js';
import { LinKernighan } from './lin-kernighan.js';

/** Ruin and recreate orders shorter routes than this well enough. */
const LONG = 80;
const STEPS_PER_LOOK = 8;
const STEPS_PER_HANDOVER = 1024;

interface LongTrip {
  readonly tour: Tour;
  /** From its start or reload to whatever follows it. */
  readonly nodes: readonly number[];
}

/** The trips that are long, and on which the order of stops matters only through the legs. */
export function longTrips({ layout, fleet, chains, trips }: Solution): LongTrip[] {
  const found: LongTrip[] = [];
  for (const tour of layout.isReversible ? fleet.used : []) {
    for (let trip = tour.start; trip !== tour.end && !tour.isRich; trip = trips.end[trip]) {
      const nodes = [trip];
      for (let node = trip; node !== trips.end[trip];) nodes.push((node = chains.next[node]));
      if (nodes.length >= LONG) found.push({ tour, nodes });
    }
  }
  return found;
}

/** Shortens the long trips of the annealer's solution, each for its share of the allotment. Returns the steps taken. */
export function polish(annealer: Annealer, { until, steps }: Allotment, isOver: (steps: number) => boolean): number {
  const trips = longTrips(annealer.solution);
  let stopsLeft = trips.reduce((sum, { nodes }) => sum + nodes.length, 0);
  let taken = 0;
  for (const trip of trips) {
    if (isOver(taken)) break;
    const share = trip.nodes.length / stopsLeft;
    const ownUntil = clock() + share * (until - clock());
    const lastStep = taken + Math.floor(share * (steps - taken));
    const { search, handOver } = prepare(annealer, trip);
    for (let count = 0; taken < lastStep; taken++) {
      if (count++ % STEPS_PER_LOOK === 0 && (clock() >= ownUntil || isOver(taken))) break;
      if (count % STEPS_PER_HANDOVER === 0) handOver();
      search.step();
    }
    handOver();
    stopsLeft -= trip.nodes.length;
  }
  isOver(taken);
  return taken;
}

function prepare(annealer: Annealer, { tour, nodes }: LongTrip): { search: LinKernighan; handOver: () => void } {
  const { solution, layout, random, pool } = annealer;
  const { next, previous, place } = solution.chains;
  const places = Int32Array.from(nodes, (node) => place[node]);
  const search = new LinKernighan(tour.costs, places, new Candidates(layout, tour.costs, nodes, places), random);
  const handOver = (): void => {
    const { chains } = solution;
    let last = nodes[0];
    solution.touch(tour);
    for (const node of [...search.path().map((city) => nodes[city]), nodes[nodes.length - 1]]) {
      if (next[last] !== node || previous[node] !== last) chains.join(tour, last, node);
      last = node;
    }
    chains.measure(tour);
    solution.settle(tour);
    pool.clear();
    annealer.commit();
  };
  return { search, handOver };
}
