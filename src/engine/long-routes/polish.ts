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

/** The tours that are long, and on which the order of stops matters only through the legs. */
export function longTours({ layout, fleet }: Solution): Tour[] {
  return layout.isReversible ? fleet.used.filter((tour) => tour.size >= LONG && !tour.isRich) : [];
}

/** Shortens the long tours of the annealer's solution, each for its share of the allotment. Returns the steps taken. */
export function polish(annealer: Annealer, { until, steps }: Allotment, isOver: (steps: number) => boolean): number {
  const tours = longTours(annealer.solution);
  let stopsLeft = tours.reduce((sum, { size }) => sum + size, 0);
  let taken = 0;
  for (const tour of tours) {
    if (isOver(taken)) break;
    const share = tour.size / stopsLeft;
    const ownUntil = clock() + share * (until - clock());
    const lastStep = taken + Math.floor(share * (steps - taken));
    const { search, handOver } = prepare(annealer, tour);
    for (let count = 0; taken < lastStep; taken++) {
      if (count++ % STEPS_PER_LOOK === 0 && (clock() >= ownUntil || isOver(taken))) break;
      if (count % STEPS_PER_HANDOVER === 0) handOver();
      search.step();
    }
    handOver();
    stopsLeft -= tour.size;
  }
  isOver(taken);
  return taken;
}

function prepare(annealer: Annealer, tour: Tour): { search: LinKernighan; handOver: () => void } {
  const { solution, layout, random, pool } = annealer;
  const { next, previous, place } = solution.chains;
  const nodes = [tour.start];
  for (let node = tour.start; node !== tour.end;) nodes.push((node = next[node]));
  const places = Int32Array.from(nodes, (node) => place[node]);
  const search = new LinKernighan(tour.costs, places, new Candidates(layout, tour.costs, nodes, places), random);
  const handOver = (): void => {
    const { chains } = solution;
    let last = tour.start;
    solution.touch(tour);
    for (const node of [...search.path().map((city) => nodes[city]), tour.end]) {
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
