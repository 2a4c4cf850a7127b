import { earliestOf } from '../evaluate/dimension/start-time.js';
import { laxityOf } from '../evaluate/tolerance.js';
import type { Dimension, Problem, Window } from '../problem.js';
import { leastOf, mostOf } from './variants.js';

/** Enough for the rounding of 32-bit inputs and tables, and well inside the evaluator's tolerance. */
export function withMargin(limit: number, dimension: Dimension, origin = 0): number {
  return limit + 2e-7 * laxityOf(dimension) * Math.max(1, Math.abs(limit - origin));
}

/** One hard window that allows all that a list of windows does. */
export interface Hull {
  readonly open: number;
  readonly close: number;
  /** The list means exactly this window, with waiting unlimited and at the vehicle's price. */
  readonly isExact: boolean;
}

export const ALWAYS: Hull = { open: 0, close: Infinity, isExact: true };

/** The stretch of time in which any vehicle can be out. */
export class Horizon {
  readonly start: number;
  readonly end: number = Infinity;

  constructor(problem: Problem, time: number) {
    const types = problem.vehicleTypes;
    this.start = leastOf(types, (type) => type.commitment?.startedAt ?? earliestOf(type.start.demands[time].windows));
    // Locked tasks can keep a vehicle out past the end of its shift.
    if (types.some(({ commitment }) => commitment !== undefined)) return;
    this.end = mostOf(types, ({ end }) => closeOf(end?.demands[time].windows ?? []));
  }

  hullOf(windows: readonly Window[]): Hull {
    if (windows.length === 0 || windows.some(({ start, end }) => start <= this.start && end >= this.end)) return ALWAYS;
    return this.boundsOf(windows);
  }

  /** For the windows of a shift's end, which are what sets the horizon. */
  boundsOf(windows: readonly Window[]): Hull {
    if (windows.length === 0) return ALWAYS;
    return {
      open: earliestOf(windows),
      close: closeOf(windows),
      isExact: windows.length === 1 && windows[0].tardyMax === 0 && this.waitsPlainlyFor(windows[0]),
    };
  }

  /** Whether a vehicle may wait for the window for as long as it could need to, at its own price. */
  waitsPlainlyFor({ start, slackMax, slackCost }: Window): boolean {
    return start <= this.start || (slackCost === 0 && slackMax >= start - this.start);
  }

  /** The hull of the lists that one thing has on different vehicles. */
  hullOfAll(lists: readonly (readonly Window[])[]): Hull {
    const hulls = [...new Set(lists)].map((windows) => this.hullOf(windows));
    if (hulls.every((hull) => hull === hulls[0])) return hulls[0];
    return { open: leastOf(hulls, ({ open }) => open), close: mostOf(hulls, ({ close }) => close), isExact: false };
  }
}

function closeOf(windows: readonly Window[]): number {
  return windows.length === 0 ? Infinity : mostOf(windows, ({ end, tardyMax }) => end + tardyMax);
}
