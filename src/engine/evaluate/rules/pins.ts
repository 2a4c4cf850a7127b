import { NONE } from '../../problem.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** Pinned tasks keep their order. */
export class PinRule implements Rule {
  private readonly rankOf: ReadonlyMap<number, number>;

  constructor(private readonly pinned: readonly number[]) {
    this.rankOf = new Map(pinned.map((task, rank) => [task, rank]));
  }

  check({ tasks, last }: Route, verdict: Verdict): void {
    let reached = NONE;
    for (let stop = 1; stop < last; stop++) {
      const rank = this.rankOf.get(tasks[stop]);
      if (rank === undefined) continue;
      if (rank < reached) verdict.forbidden(stop, 'precedence', this.pinned[reached]);
      else reached = rank;
    }
  }
}
