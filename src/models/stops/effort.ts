import { availableParallelism } from 'node:os';
import { toSeconds } from '../../base/settings/index.js';
import type { SolveOptions } from '../../gen/dray/routing/v1/options.js';
import type { ModelLimits } from '../model.js';
import type { Reading } from './input/index.js';
import type { StopsOptions } from './options.js';

const NANOSECONDS_PER_SECOND = 1e9;
/** What a second counts as in a deterministic run. Plain inputs go faster than this, and long rich routes slower. */
const ITERATIONS_PER_SECOND = 5000;

/** How much searching a request asks for. */
export interface Effort {
  readonly search: SolveOptions;
  /** The input's options, with those that the request's own limits replace. */
  readonly options: StopsOptions;
}

/** The request's own options win over `solve.*`. */
export function effortOf(own: SolveOptions = {}, { options, isGiven }: Reading, limits: ModelLimits): Effort {
  const { duration, iterations, parallel_runs: runs, run_deterministically: isDeterministic } = options.solve;
  const seconds = own.timeLimitSeconds ?? Math.min(toSeconds(duration), limits.maxTimeLimitSeconds);
  const steps = own.maxIterations ?? (iterations < 0 ? undefined : iterations);
  // As for any model, a request whose only limit is another one is not bound by the clock.
  const hasOtherLimit = (own.maxIterations ?? own.stallSeconds) !== undefined;
  const isUntimed = hasOtherLimit && own.timeLimitSeconds === undefined && !isGiven('solve.duration');
  // The plan depends on the number of threads, so one that must repeat does not go by the machine's.
  const isRepeatable = isDeterministic || (isUntimed && own.maxIterations !== undefined);
  const cores = isRepeatable ? 1 : Math.min(availableParallelism(), limits.maxThreads);
  const goesBySteps = isDeterministic || seconds === 0;
  return {
    search: {
      ...own,
      timeLimitSeconds: goesBySteps || isUntimed ? undefined : seconds,
      maxIterations:
        seconds === 0 ? 0 : (steps ?? (goesBySteps ? Math.ceil(seconds * ITERATIONS_PER_SECOND) : undefined)),
      threads: own.threads ?? (runs < 0 ? cores : Math.max(1, runs)),
    },
    options: {
      ...options,
      solve: {
        ...options.solve,
        duration: Math.round(seconds * NANOSECONDS_PER_SECOND),
        iterations: steps ?? iterations,
        parallel_runs: own.threads ?? runs,
      },
    },
  };
}
