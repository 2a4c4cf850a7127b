import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Pool } from './pool.js';

/** Hands routes to vehicles of other types. Jobs that the new vehicle may not carry go to the pool. */
export class VehicleChange {
  /** It matters which vehicles are used, or how many. */
  readonly choiceMatters: boolean;
  /** Some day has several types, and no owner stands in the way. */
  readonly isPossible: boolean;

  constructor(
    private readonly solution: Solution,
    private readonly pool: Pool,
    private readonly random: Random,
  ) {
    const { profiles, days } = solution.layout;
    this.isPossible = days.owners === 0 && days.typesOn.some(({ length }) => length > 1);
    this.choiceMatters = profiles.length > 1 || profiles[0].openingCost > 0 || profiles[0].isPricedWhole;
  }

  /** An idle tour of a type drawn at random, if that type has one. */
  anyIdle(): Tour | undefined {
    const { idle } = this.solution.fleet;
    return idle[this.random.below(idle.length)].at(-1);
  }

  /** Swaps the tour's route with that of an idle vehicle or, failing that, a used one. Neither is settled. */
  change(tour: Tour): void {
    const { fleet, layout } = this.solution;
    const types = layout.days.typesOn[tour.profile.day];
    const used = layout.days.exist ? fleet.usedOn[tour.profile.day] : fleet.used;
    const other = fleet.idle[types[this.random.below(types.length)]].at(-1) ?? used[this.random.below(used.length)];
    const isTied = (other.profile.type.commitment ?? tour.profile.type.commitment) !== undefined;
    if (other.profile === tour.profile || isTied) return;
    const [nodes, otherNodes] = [this.unload(tour), this.unload(other)];
    this.reload(other, nodes);
    this.reload(tour, otherNodes);
  }

  private unload(tour: Tour): number[] {
    const { solution } = this;
    const nodes: number[] = [];
    while (tour.size > 0) {
      nodes.push(solution.chains.next[tour.start]);
      solution.detach(tour, nodes[nodes.length - 1]);
    }
    return nodes;
  }

  private reload(tour: Tour, nodes: readonly number[]): void {
    const { solution, pool } = this;
    const { layout, chains } = solution;
    for (const node of nodes) {
      const job = layout.jobOf[node];
      if (job === NONE || layout.mayCarry(tour.profile, job)) solution.attach(tour, node, chains.previous[tour.end]);
      else if (!pool.has(job)) pool.add(job);
    }
  }
}
