import { clock, type SearchOptions } from '../options.js';

/** The search ends by this time if it is given no limit. */
export const DEFAULT_LIMIT_MS = 58_000;
/** The first round ends this long after the caller began to wait, so that a good plan is there within a second. */
const FIRST_PLAN_MS = 900;
const SHORTEST_ROUND_MS = 300;
const GROWTH = 10;
/** A round that would end later than this share of the time runs to the end instead. */
const LATEST_SHARE = 0.4;

/** One cooling. It ends at a time on `clock()` or after a total of steps, whichever comes first. */
export interface Round {
  readonly until: number;
  readonly untilSteps: number;
  /** Failing to improve in this round shows that the search has stalled. */
  readonly isDecisive: boolean;
}

/**
 * One long cooling gives poor plans until near its end, and users watch the stream. So short rounds come first, each
 * many times longer than the last, which takes little from the final one.
 */
export function rounds(options: SearchOptions, deadline: number, jobs: number): Iterable<Round> {
  const { useAllTime, maxIterations, stallSeconds } = options;
  if (!useAllTime && maxIterations < Infinity) return roundsOfSteps(maxIterations, jobs);
  if (!useAllTime && stallSeconds === Infinity) return roundsUntilStalled(deadline, jobs);
  return roundsOfTime(options, deadline);
}

function* roundsOfSteps(steps: number, jobs: number): Generator<Round> {
  for (const share of [1 / GROWTH ** 2, 1 / GROWTH, 1]) {
    const untilSteps = Math.ceil(share * steps);
    if (share === 1 || untilSteps > 50 * jobs) yield { until: Infinity, untilSteps, isDecisive: false };
  }
}

function* roundsUntilStalled(deadline: number, jobs: number): Generator<Round> {
  const began = clock();
  const patience = Math.min(deadline - began, DEFAULT_LIMIT_MS, 600 * Math.max(1, jobs / 60) ** 2);
  for (const share of [1 / 100, 1 / 10, 1 / 3, 1]) {
    yield { until: began + share * patience, untilSteps: Infinity, isDecisive: share > 1 / 10 };
  }
}

function* roundsOfTime({ startedAt, stallSeconds, maxIterations }: SearchOptions, deadline: number): Generator<Round> {
  const began = clock();
  // A round finds its best plans last, so it must fit in the time after which the search counts as stalled.
  const longest = 900 * stallSeconds;
  for (let until = began, wait = FIRST_PLAN_MS; until < deadline; wait *= GROWTH) {
    const wanted = Math.max(startedAt + wait, until + SHORTEST_ROUND_MS);
    const isLast = wanted - began > LATEST_SHARE * (deadline - began);
    until = Math.min(isLast ? deadline : wanted, until + longest);
    const share = deadline === Infinity ? 1 : (until - began) / (deadline - began);
    yield { until, untilSteps: Math.ceil(share * maxIterations), isDecisive: false };
  }
}
