import { remembered } from '../../base/memo.js';
import { NONE } from '../../engine/problem.js';
import { manoeuvresOf, type Manoeuvre } from './manoeuvres.js';
import type { Streets } from './streets.js';

/** What holds for a vehicle that has just driven some run of edges. */
interface Rule {
  readonly state: number;
  readonly banned: Set<number>;
  /** Empty unless an `only_` restriction applies. */
  readonly required: Set<number>;
}

/**
 * Says which turns are allowed. A restriction by way of other roads depends on more than the last edge, so each run that
 * begins one gets a state of its own: a copy of its last edge, with fewer ways out.
 */
export class TurnRules {
  /** The run that each copy stands for. Its state is its position here, counted on from the edges. */
  readonly copies: Manoeuvre[] = [];
  /** How many restrictions fit the roads. */
  readonly applied: number = 0;
  private readonly rules = new Map<string, Rule>();
  private readonly beginsRule: Uint8Array;

  constructor(streets: Streets) {
    this.beginsRule = new Uint8Array(streets.edgeWeight.length);
    for (const restriction of streets.usage.restrictions) {
      const manoeuvres = manoeuvresOf(restriction, streets);
      for (const manoeuvre of manoeuvres) this.add(manoeuvre, restriction.kind.startsWith('only_'));
      if (manoeuvres.length > 0) this.applied++;
    }
  }

  get stateCount(): number {
    return this.beginsRule.length + this.copies.length;
  }

  edgeOf(state: number): number {
    return state < this.beginsRule.length ? state : (this.copies[state - this.beginsRule.length].at(-1) ?? NONE);
  }

  /** The state that turning into an edge leads to, or NONE if that is forbidden. */
  next(state: number, edge: number): number {
    if (this.beginsRule[state] === 0) return edge;
    const run = this.copies[state - this.beginsRule.length] ?? [state];
    let next: number | undefined;
    // Restrictions may overlap, so every ending of the run has a say. The longest that goes on is the one to remember.
    for (let first = 0; first < run.length; first++) {
      const ending = run.slice(first).join();
      const rule = this.rules.get(ending);
      if (rule && (rule.banned.has(edge) || (rule.required.size > 0 && !rule.required.has(edge)))) return NONE;
      next ??= this.rules.get(`${ending},${edge}`)?.state;
    }
    return next ?? edge;
  }

  private add(manoeuvre: Manoeuvre, isOnly: boolean): void {
    this.beginsRule[manoeuvre[0]] = 1;
    for (let length = 1; length < manoeuvre.length; length++) {
      const run = manoeuvre.slice(0, length);
      const rule = remembered(this.rules, run.join(), (): Rule => {
        const state = length === 1 ? run[0] : this.beginsRule.length + this.copies.push(run) - 1;
        return { state, banned: new Set(), required: new Set() };
      });
      if (isOnly) rule.required.add(manoeuvre[length]);
      else if (length === manoeuvre.length - 1) rule.banned.add(manoeuvre[length]);
    }
  }
}
