import type { Instance } from '../../dist/formats/benchmarks/instance.js';
import type { Route } from '../checker.js';

export interface Budget {
  readonly seconds: number;
  readonly threads: number;
  readonly seed: number;
}

export interface TimedPlan {
  /** Since the solver was handed the problem. */
  readonly seconds: number;
  readonly routes: readonly Route[];
}

/** Why a run has no figure. */
export interface Failure {
  readonly failure: 'not installed' | 'cannot express' | 'too large' | 'hung' | 'crashed' | 'no plan' | 'invalid plan';
  readonly detail?: string;
}

export interface Solver {
  readonly name: string;
  /** Undefined if it is not installed. */
  readonly version: string | undefined;
  readonly usesThreads: boolean;
  run(instance: Instance, budget: Budget): Promise<readonly TimedPlan[] | Failure>;
}

/** How long a solver's process may live before it is taken to have hung. It has its matrices to build, too. */
export function patienceMs({ seconds }: Budget): number {
  return Math.ceil(1000 * (2 * seconds + 60));
}

/** The last moment at which a plan counts. It is a little past the limit, as no solver can stop in the middle of a step. */
export function deadlineOf(seconds: number): number {
  return seconds + Math.max(0.1, 0.02 * seconds);
}
