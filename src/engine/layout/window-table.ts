import { NONE, type Problem, type Window } from '../problem.js';
import { ALWAYS, withMargin } from './horizon.js';
import type { TaskTimes } from './task-times.js';

/**
 * The time windows as the model lists them, in flat arrays. A stop has two lists: its location's arrival windows, and
 * its own. The stops are the tasks, and after them the shift end of each type.
 */
export class WindowTable {
  /** By list: where its windows begin. The next list's begin where they end. */
  readonly first: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The end with all the lateness that is allowed. */
  readonly last: Float64Array;
  /** By list: the latest of those. */
  readonly latest: Float64Array;
  readonly longestWait: Float64Array;
  readonly isSoft: Uint8Array;
  readonly tardyCost: Float64Array;
  readonly hasArrivalWindows: boolean;
  /** A forecast can follow all the time rules of tasks and locations: for any vehicle, and for one with a fixed start. */
  readonly isComplete: boolean;
  readonly isCompleteFromFixedStart: boolean;

  constructor({ tasks, locations, vehicleTypes, dimensions }: Problem, { dimension, horizon }: TaskTimes) {
    const calls = horizon === undefined ? [] : tasks.map(({ location }) => locations[location].calls[dimension]);
    const lists: (readonly Window[])[] = [
      ...calls.flatMap(({ arrivalWindows }, task) => [arrivalWindows, tasks[task].demands[dimension].windows]),
      ...(horizon === undefined ? [] : vehicleTypes).flatMap(({ end }) => [[], end?.demands[dimension].windows ?? []]),
    ];
    const windows = lists.flat();
    const time = dimensions[dimension];
    this.first = new Int32Array(lists.length + 1);
    lists.forEach((list, i) => (this.first[i + 1] = this.first[i] + list.length));
    this.start = Float64Array.from(windows, ({ start }) => start);
    this.end = Float64Array.from(windows, ({ end }) => end);
    this.last = Float64Array.from(windows, (it) => withMargin(it.end + it.tardyMax, time, time.origin));
    this.latest = Float64Array.from(lists, (_, list) =>
      this.last.subarray(this.first[list], this.first[list + 1]).reduce((a, b) => Math.max(a, b), 0),
    );
    this.longestWait = Float64Array.from(windows, ({ slackMax }) => withMargin(slackMax, time));
    this.isSoft = Uint8Array.from(windows, ({ tardyMax }) => (tardyMax > 0 ? 1 : 0));
    this.tardyCost = Float64Array.from(windows, ({ tardyCost }) => tardyCost);
    this.hasArrivalWindows = calls.some(({ arrivalWindows }) => arrivalWindows.length > 0);
    this.isCompleteFromFixedStart =
      windows.every((window) => window.slackCost === 0 || horizon?.waitsPlainlyFor(window)) &&
      calls.every(({ departureWindows }) => horizon?.hullOf(departureWindows) === ALWAYS) &&
      vehicleTypes.every(({ taskOverrides, locationOverrides }) => taskOverrides.size + locationOverrides.size === 0);
    this.isComplete =
      this.isCompleteFromFixedStart &&
      windows.every((window) => horizon?.waitsPlainlyFor(window)) &&
      tasks.every(({ earliness }) => earliness === undefined);
  }

  /** A window of the list that is open at that time, or NONE. */
  openAt(list: number, time: number): number {
    const { first, start, end } = this;
    for (let i = first[list]; i < first[list + 1]; i++) if (time <= end[i] && time >= start[i]) return i;
    return NONE;
  }
}

export const arrivalList = (stop: number): number => 2 * stop;
export const taskList = (stop: number): number => 2 * stop + 1;
