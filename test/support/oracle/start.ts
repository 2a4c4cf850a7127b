import type { Window } from '../../../src/gen/dray/routing/v1/model.js';
import type { Track } from './types.js';
import { type Course, limitOf, walk } from './walk.js';

export interface Interval {
  readonly start: number;
  readonly end: number;
}

/** When a vehicle may leave, if not before `now`. With no such time it takes its last chance. */
export function startIntervals(windows: Window[], now = -Infinity): Interval[] {
  const all = windows.length > 0 ? windows : [{ start: 0, end: Infinity }];
  const left = all.filter(({ end }) => end >= now).map(({ start, end }) => ({ start: Math.max(start, now), end }));
  const last = Math.max(...all.map(({ end }) => end));
  return left.length > 0 ? left : [{ start: last, end: last }];
}

/** The starts from which the vehicle, never waiting, would reach some check just as its outcome changes. */
function criticalStarts({ demands, dimension, triggers, hold }: Course): number[] {
  const starts: number[] = [];
  let elapsed = 0;
  const meet = (windows: Window[]) => {
    for (const window of windows) {
      const [slackMax, tardyMax] = [limitOf(window, dimension, 'slackMax'), limitOf(window, dimension, 'tardyMax')];
      const bounds = [window.start - slackMax, window.start, window.end, window.end + tardyMax];
      starts.push(...bounds.map((bound) => bound - elapsed));
    }
  };
  for (const [position, demand] of demands.entries()) {
    elapsed += demand.transit;
    meet(demand.arrivalWindows);
    elapsed += demand.locationAmount;
    if (position > 0) meet(demand.taskWindows);
    elapsed += demand.taskAmount;
    if (hold?.position === position) starts.push(hold.until - elapsed);
    meet(demand.departureWindows);
  }
  const breakTotals = [0];
  for (const { quantity } of triggers) breakTotals.push(breakTotals.at(-1)! + quantity);
  return starts.flatMap((start) => breakTotals.map((total) => start - total));
}

function isLess(value: number, other: number): boolean {
  return value < other - 1e-9 * Math.max(1, Math.abs(other));
}

function isBetter(track: Track, best: Track): boolean {
  if (isLess(best.excess, track.excess)) return false;
  return isLess(track.excess, best.excess) || isLess(track.costWithoutBreaks, best.costWithoutBreaks);
}

/** Tries every candidate start, and keeps the least excess, then the lowest cost, then the earliest. */
export function walkFromBestStart(course: Course, intervals: Interval[]): Track {
  const bounds = intervals.flatMap(({ start, end }) => [start, end]);
  const earliestEnd = walk(course, Math.min(...bounds)).stops.at(-1)!.endValue;
  return [...new Set([...bounds, earliestEnd - course.maxDuration, ...criticalStarts(course)])]
    .filter((x) => Number.isFinite(x) && intervals.some(({ start, end }) => start <= x && x <= end))
    .sort((a, b) => a - b)
    .map((start) => walk(course, start))
    .reduce((best, track) => (isBetter(track, best) ? track : best));
}
