import type { Plan } from '../plan.js';
import type { Problem } from '../problem.js';
import type { Evaluator } from './evaluator.js';
import { evaluatorOf } from './plan.js';
import { exceeds } from './tolerance.js';
import type { Rigour, Rule, SizedBreach, Verdict } from './verdict.js';

/**
 * Says which routes may be part of a plan: the feasible ones, and those that break only what their vehicle's locked
 * and pinned tasks already broke, by no more than they did.
 */
export class Referee {
  readonly evaluator: Evaluator;
  /** By type, then by stop and kind of breach: the excess that is put up with. */
  private readonly allowances = new Map<number, Map<string, number>>();

  /** What the routes of `given` break is put up with. */
  constructor(
    readonly problem: Problem,
    given: Plan = [],
  ) {
    this.evaluator = evaluatorOf(problem);
    for (const { vehicle, tasks, compartments } of given) {
      const type = problem.vehicles[vehicle];
      if (problem.vehicleTypes[type].commitment === undefined || tasks.length === 0) continue;
      const allowance = new Map<string, number>();
      for (const breach of this.evaluator.judge(type, tasks, 'full', compartments).breaches) {
        const key = this.keyOf(breach);
        allowance.set(key, Math.max(breach.excess, allowance.get(key) ?? 0));
      }
      if (allowance.size > 0) this.allowances.set(type, allowance);
    }
  }

  isLenient(type: number): boolean {
    return this.allowances.size > 0 && this.allowances.has(type);
  }

  /** The verdict on a whole route, less the breaches that are put up with. */
  judge(type: number, tasks: readonly number[], rigour: Rigour, compartments?: readonly number[]): Verdict {
    return this.forgive(type, this.evaluator.judge(type, tasks, this.isLenient(type) ? 'full' : rigour, compartments));
  }

  /** The same for some rules on the evaluator's route. */
  apply(type: number, rules: readonly Rule[], rigour: Rigour): Verdict {
    return this.forgive(type, this.evaluator.apply(rules, this.isLenient(type) ? 'full' : rigour));
  }

  private forgive(type: number, verdict: Verdict): Verdict {
    const allowance = verdict.breaches.length > 0 ? this.allowances.get(type) : undefined;
    if (allowance === undefined) return verdict;
    const remaining = verdict.breaches.filter((breach) => {
      const allowed = allowance.get(this.keyOf(breach));
      return allowed === undefined || exceeds(breach.excess, allowed);
    });
    verdict.breaches.length = 0;
    for (const breach of remaining) verdict.breaches.push(breach);
    return verdict;
  }

  private keyOf({ stop, kind, dimension }: SizedBreach): string {
    return `${stop === 0 ? 'start' : this.evaluator.route.tasks[stop]} ${kind} ${dimension}`;
  }
}
