import type { Network } from '../network.js';

export interface Errand {
  readonly network: Network;
  readonly seed: number;
  readonly maxIterations: number;
  /** A plan that an earlier attempt had reached. */
  readonly start: Float64Array | undefined;
}

/** Why there is no cheapest plan. It names the network's things by their positions. */
export type Impasse =
  | {
      readonly cause: 'limits';
      readonly missed: readonly { readonly limit: number; readonly by: number }[];
      readonly others: readonly number[];
    }
  | { readonly cause: 'arithmetic' }
  | { readonly cause: 'choices'; readonly choices: readonly number[] }
  | { readonly cause: 'unbounded'; readonly columns: readonly number[] };

export type Finding =
  | { readonly kind: 'plan'; readonly amounts: Float64Array; readonly iterations: number }
  | { readonly kind: 'bound'; readonly bound: number; readonly iterations: number };

/** What the solver's thread sends. The last is its end, with an impasse if it met one. */
export type Report =
  | Finding
  | { readonly kind: 'end'; readonly iterations: number; readonly impasse?: Impasse; readonly memoryBytes: number };
