import type { SearchOptions } from '../engine/options.js';
import type { SolveOptions } from '../gen/dray/routing/v1/options.js';
import type { Claim } from './limits.js';
import type { RunContext } from './model.js';
import type { Place } from './place.js';

export const DEFAULT_MIN_INTERVAL_SECONDS = 0.2;

/** The options that mean something only where there is a search. */
export const SEARCH_OPTIONS = [
  'seed',
  'threads',
  'maxIterations',
  'stallSeconds',
  'minIntervalSeconds',
  'heartbeatSeconds',
] as const;

/** The part of a caller's time that is kept back for the final message to reach it. */
const DEADLINE_MARGIN = { share: 0.05, leastMs: 50, mostMs: 1000 };
/** The longest that a run in haste may work on its first plan. */
const HASTE_MS = 1000;

export function optionClaims({ timeLimitSeconds = 0, threads = 1 }: SolveOptions = {}): Claim[] {
  return [
    { limit: 'maxTimeLimitSeconds', path: 'options.timeLimitSeconds', amount: timeLimitSeconds },
    { limit: 'maxThreads', path: 'options.threads', amount: threads },
  ];
}

export function checkOptions(place: Place, options: SolveOptions | undefined): void {
  if (options === undefined) return;
  for (const field of ['timeLimitSeconds', 'stallSeconds', 'heartbeatSeconds', 'threads'] as const) {
    if (options[field] === 0) place.at(field).error('must be above 0, or left out', 0);
    else place.nonNegative(field, options[field]);
  }
  for (const field of ['seed', 'maxIterations', 'minIntervalSeconds'] as const) {
    place.nonNegative(field, options[field]);
  }
}

/** Warns of each of the named options that is set. `subject` is what it has no effect on. */
export function warnOfIdleOptions(
  place: Place,
  options: SolveOptions | undefined,
  names: readonly (keyof SolveOptions)[],
  subject: string,
): void {
  for (const name of names) {
    const unset = name === 'minIntervalSeconds' ? DEFAULT_MIN_INTERVAL_SECONDS : undefined;
    if ((options?.[name] ?? unset) !== unset) place.at(name).warn(`has no effect on ${subject}`);
  }
}

export function toSearchOptions(options: SolveOptions | undefined, context: RunContext): SearchOptions {
  const timeLimit = context.startedAt + (options?.timeLimitSeconds ?? Infinity) * 1000;
  const { share, leastMs, mostMs } = DEADLINE_MARGIN;
  const margin = Math.min(mostMs, Math.max(leastMs, share * (context.deadline - context.startedAt)));
  const search = {
    seed: options?.seed ?? 0,
    threads: options?.threads ?? 1,
    startedAt: context.startedAt,
    deadline: Math.min(timeLimit, context.deadline - margin),
    useAllTime: timeLimit !== Infinity,
    maxIterations: Math.max(0, (options?.maxIterations ?? Infinity) - (context.resume?.iterations ?? 0)),
    stallSeconds: options?.stallSeconds ?? Infinity,
    minIntervalSeconds: options?.minIntervalSeconds ?? DEFAULT_MIN_INTERVAL_SECONDS,
    heartbeatSeconds: options?.heartbeatSeconds ?? Infinity,
    shouldStop: context.shouldStop,
  };
  return context.haste ? forFirstPlan(search) : search;
}

/** A stop is not heeded, since one that came before the first plan would leave every job out. */
function forFirstPlan(search: SearchOptions): SearchOptions {
  const deadline = Math.min(search.deadline, search.startedAt + HASTE_MS);
  return { ...search, deadline, useAllTime: false, maxIterations: 0, threads: 1, shouldStop: () => false };
}
