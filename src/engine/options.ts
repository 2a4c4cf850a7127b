import type { FrontierPoint } from './calendar/frontier.js';
import type { Explanation, Plan, PlanSchedule } from './plan.js';

export type StopReason = 'time-limit' | 'iteration-limit' | 'stalled' | 'stopped' | 'optimal';

/** Milliseconds on a clock that all threads share. */
export function clock(): number {
  return performance.timeOrigin + performance.now();
}

export interface SearchOptions {
  readonly seed: number;
  readonly threads: number;
  /** On `clock()`: when the caller began to wait. */
  readonly startedAt: number;
  /** On `clock()`: when the subscriber must have dealt with the final incumbent. Infinity for no limit. */
  readonly deadline: number;
  /** Whether the deadline is the time to use, or only a cap on a search that otherwise ends as if it had none. */
  readonly useAllTime: boolean;
  /** Infinity for no limit. */
  readonly maxIterations: number;
  /** Stop after this long without a better plan. Infinity for no limit. */
  readonly stallSeconds: number;
  /** The least time between two incumbents. It is stretched so that the subscriber takes a tenth of the time at most. */
  readonly minIntervalSeconds: number;
  /** After this long without an incumbent, the last one is sent again with `isNew` false. Infinity for never. */
  readonly heartbeatSeconds: number;
  /** Polled every few milliseconds; once true, the search ends with its final incumbent. */
  readonly shouldStop: () => boolean;
  /** How many further first plans are made, each in a random order. The search goes on from the cheapest of all. */
  readonly extraStarts?: number;
  /** The caller has its own way to tell why jobs are left out, so no time is kept for that. */
  readonly skipsExplanations?: boolean;
  /** A plan to improve, as `repair` returns it. */
  readonly start?: Plan;
}

/** The best plan so far. It is feasible, but for what the start plan's commitments break. */
export interface Incumbent {
  readonly schedule: PlanSchedule;
  /** With a calendar. It begins with a plan that costs what `schedule` does, as a 32-bit float. */
  readonly frontier?: readonly FrontierPoint[];
  readonly isNew: boolean;
  readonly iterations: number;
  /** Set on the last incumbent alone. */
  readonly final?: { readonly stopReason: StopReason; readonly explanations: readonly Explanation[] };
}
