import type { SearchOptions } from '../options.js';
import { T } from '../tuning.js';

/** The search ends by this time if it is given no limit. */
export const DEFAULT_LIMIT_MS = 58_000;
const FIRST_ROUND_MS = T('FIRST', 600);
const GROWTH = T('GROWTH', 12);

/** One cooling. Its end is in milliseconds from the start of the search, or in steps, whichever comes first. */
export interface Round {
  readonly untilMs: number;
  readonly untilSteps: number;
  /** Failing to improve in this round shows that the search has stalled. */
  readonly isDecisive: boolean;
}

/**
 * One long cooling gives poor plans until near its end, and users watch the stream. So short rounds come first, each
 * many times longer than the last, which takes little from the final one.
 */
export function* rounds(options: SearchOptions, availableMs: number, jobs: number): Generator<Round> {
  const { useAllTime, maxIterations, stallSeconds } = options;
  if (!useAllTime && maxIterations < Infinity) {
    for (const share of [1 / GROWTH ** 2, 1 / GROWTH, 1]) {
      const untilSteps = Math.ceil(share * maxIterations);
      if (share === 1 || untilSteps > 50 * jobs) yield { untilMs: Infinity, untilSteps, isDecisive: false };
    }
  } else if (!useAllTime && stallSeconds === Infinity) {
    const patience = Math.min(availableMs, DEFAULT_LIMIT_MS, 600 * Math.max(1, jobs / 60) ** 2);
    for (const share of [1 / 100, 1 / 10, 1 / 3, 1]) {
      yield { untilMs: share * patience, untilSteps: Infinity, isDecisive: share > 1 / 10 };
    }
  } else {
    // A round finds its best plans last, so it must fit in the time after which the search counts as stalled.
    const longest = 900 * stallSeconds;
    for (let untilMs = 0, length = FIRST_ROUND_MS; untilMs < availableMs; length *= GROWTH) {
      const isLast = availableMs - untilMs <= Math.min(longest, 4 * length);
      untilMs = isLast ? availableMs : untilMs + Math.min(longest, length);
      const share = availableMs === Infinity ? 1 : untilMs / availableMs;
      yield { untilMs, untilSteps: Math.ceil(share * maxIterations), isDecisive: false };
    }
  }
}
