import type { TransitTable } from '../layout/transits.js';
import type { Plan } from '../plan.js';
import type { Problem } from '../problem.js';
import type { Spell } from '../search/spell.js';
import type { Draft } from '../solution/draft.js';

export interface Assignment {
  readonly draft: Draft;
  readonly spell: Spell;
  readonly scale: number;
  readonly seed: number;
}

export interface Outcome {
  readonly current: Draft;
  readonly best: Draft;
  readonly steps: number;
}

/** Each order gets one reply. */
export type Order =
  | {
      readonly kind: 'prepare';
      readonly problem: Problem;
      readonly start: Plan;
      readonly tables: readonly TransitTable[];
    }
  | { readonly kind: 'anneal'; readonly assignment: Assignment }
  | { readonly kind: 'release' };

export interface Reply {
  readonly outcome?: Outcome;
  readonly error?: unknown;
}

/** The cells of the memory that a helper shares with its leader: a busy thread reads no messages. */
export const REPLIES = 0;
export const HALT = 1;
export const PULSE = 2;
