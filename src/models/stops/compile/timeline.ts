import type { Window } from '../../../engine/problem.js';
import type { StopsModel, Vehicle } from '../model.js';

/** A window that may be waited for without limit, and never missed. */
export function hardWindow(start: number, end: number): Window {
  return { start, end, slackMax: Infinity, tardyMax: 0, slackCost: 0, tardyCost: 0 };
}

/** How long a vehicle may be out. */
export function spanOf({ startTime = 0, endTime, maxDuration }: Vehicle): number {
  return Math.min(maxDuration, endTime - startTime);
}

/** The engine's time, which is 0 at the earliest departure. */
export class Timeline {
  /** In seconds since 1970. */
  readonly zero: number;
  /** In the engine's time: where the times that matter begin, though a vehicle may set off in 1970. */
  readonly origin: number;
  /** If not, all vehicles can start at 0, and differ that much less. */
  private readonly goesByClock: boolean;

  constructor({ stops, vehicles }: StopsModel) {
    const earliest = (times: readonly number[]): number => times.reduce((a, b) => Math.min(a, b), Infinity);
    this.goesByClock =
      stops.some((it) => it.windows.length > 0 || (it.target !== undefined && (it.earlyPenalty || it.latePenalty))) ||
      vehicles.some(({ durations }) => durations?.frames.length);
    this.zero = earliest(vehicles.map(({ startTime = 0 }) => startTime));
    const first = vehicles.every(({ startTime }) => startTime !== undefined)
      ? this.zero
      : earliest(stops.map(({ windows }) => windows[0]?.start ?? Infinity));
    this.origin = first === Infinity ? 0 : Math.max(0, first - this.zero);
  }

  startOf({ startTime = 0 }: Vehicle): number {
    return this.goesByClock ? startTime - this.zero : 0;
  }

  /** What turns the engine's time on a vehicle's route into seconds since 1970. */
  shiftOf(vehicle: Vehicle): number {
    return (vehicle.startTime ?? 0) - this.startOf(vehicle);
  }
}
