import type { Inserter } from '../insertion/inserter.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import { SMALL_BUNDLE } from './ruin.js';

const MOST_MOVED = 8;
/** The share of steps that it takes if all stops belong to large bundles. */
const SHARE = 0.8;

/** A step for large bundles, which are slow to place anew: it moves a few blocks of one within its tour. */
export class Reseater {
  /** The blocks of all large bundles that may be moved. */
  private readonly blocks: readonly number[];
  private readonly chance: number;

  constructor(
    private readonly solution: Solution,
    private readonly inserter: Inserter,
    private readonly random: Random,
  ) {
    const { bundles, isMovable, visits } = solution.layout;
    this.blocks = bundles.blocksOf.filter(({ length }, job) => length > SMALL_BUNDLE && isMovable[job] === 1).flat();
    this.chance = (SHARE * this.blocks.length) / Math.max(1, visits.length);
  }

  isDue(): boolean {
    return this.chance > 0 && this.random.chance(this.chance);
  }

  /** Returns whether it added less than the threshold. */
  move(threshold: number): boolean {
    const { solution, random } = this;
    const { bundles, jobOf } = solution.layout;
    const seed = this.blocks[random.below(this.blocks.length)];
    const tour = solution.tourOf(seed);
    if (tour === undefined) return false;
    const job = jobOf[seed];
    const wanted = 1 + random.below(Math.min(MOST_MOVED, bundles.blocksOf[job].length - 1));
    const moved = new Set<number>();
    const take = (node: number): void => {
      if (moved.size < wanted && jobOf[node] === job) moved.add(bundles.blockOf[node]);
    };
    // Stops that are next to each other on the tour, or else on the map.
    take(seed);
    if (random.chance(0.5)) for (let node = seed; node !== tour.end; node = solution.chains.next[node]) take(node);
    else {
      const { neighbours } = solution.layout;
      for (let i = 0, list = neighbours.listOf(seed); i < neighbours.count; i++) take(neighbours.nodes[list + i]);
    }
    const blocks = [...moved].sort((a, b) => bundles.depth[a] - bundles.depth[b]);
    return this.inserter.reseat(tour, blocks) && solution.routeCostChange() < threshold;
  }
}
