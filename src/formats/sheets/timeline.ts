import { isoDate } from './dates.js';
import { DAY, HALF_DAY } from './moments.js';
import type { Period } from './periods.js';
import type { Sheet } from './sheet.js';

/** Minutes from the start of the plan travel as floats, which are then still good to a second. */
const MOST_DAYS_FROM_MIDDLE = 30;

/** In minutes from the plan's first midnight. The end may be Infinity. */
export type Interval = readonly [start: number, end: number];

/** Puts shifts and windows, with dates or without, on one clock. */
export class Timeline {
  /** The date of the plan's first midnight, if the sheets have any dates. */
  readonly firstDay: number | undefined;
  /** The day of whatever has no date, counted from the first. */
  private readonly usualDay: number;
  private readonly opens: number;
  private readonly closes: number;

  /** A vehicle with no shift is undefined. */
  constructor(shifts: readonly (Period | undefined)[], windows: readonly Period[]) {
    const [firstShift, firstWindow] = [shifts, windows].map((periods) =>
      periods.reduce((first, period) => Math.min(first, period?.day ?? Infinity), Infinity),
    );
    const first = Math.min(firstShift, firstWindow);
    this.firstDay = first === Infinity ? undefined : first;
    this.usualDay = firstShift === Infinity ? 0 : firstShift - first;
    const intervals = shifts.map((shift) => this.shift(shift));
    this.opens = intervals.reduce((least, [start]) => Math.min(least, start), Infinity);
    // A shift with no end is not taken to last until tomorrow's windows, unless it begins late.
    const lastOf = ([start, end]: Interval): number =>
      end < Infinity ? end : Math.max((Math.floor(start / DAY) + 1) * DAY, start + HALF_DAY);
    this.closes = intervals.reduce((most, interval) => Math.max(most, lastOf(interval)), 0);
  }

  shift(period: Period | undefined): Interval {
    const midnight = this.midnightOf(period?.day);
    return [midnight + (period?.start ?? 0), midnight + (period?.end ?? Infinity)];
  }

  /** A window with no date comes round each day, so that 2:00 is within a shift that began at 22:00. */
  window(period: Period): Interval[] {
    const { day, start, end } = period;
    const [from, to] = this.shift(period);
    if (day !== undefined || (start ?? end ?? 0) >= DAY) return [[start === undefined ? 0 : from, to]];
    if (start === undefined) return [[0, this.nextInShift(to)]];
    if (end === undefined) return [[this.nextInShift(from), Infinity]];
    const copies: Interval[] = [];
    for (let shift = -DAY; from + shift < this.closes; shift += DAY) {
      if (to + shift > this.opens || (shift === 0 && to === this.opens))
        copies.push([Math.max(0, from + shift), to + shift]);
    }
    return copies.length > 0 ? copies : [[from, to]];
  }

  private nextInShift(time: number): number {
    return time < this.opens && time + DAY <= this.closes ? time + DAY : time;
  }

  private midnightOf(day: number | undefined): number {
    return DAY * (day === undefined ? this.usualDay : day - this.firstDay!);
  }
}

/** A date far from the rest is a slip, such as the wrong year, and would cost the others their precision. */
export function refuseStrayDates(sheets: readonly (readonly [Sheet, readonly Period[]])[]): void {
  const days = sheets.flatMap(([, periods]) => periods.flatMap(({ day }) => day ?? [])).sort((a, b) => a - b);
  const middle = days[days.length >> 1];
  for (const [sheet, periods] of sheets) {
    for (const { day = middle, start = 0, end = start, row, column } of periods) {
      const offset = days.length > 0 ? day - middle : 0;
      if (Math.abs(offset) <= MOST_DAYS_FROM_MIDDLE && offset + end / DAY <= MOST_DAYS_FROM_MIDDLE + 2) continue;
      const rest = days.length > 0 ? `, ${isoDate(middle)}` : '';
      sheet.error({ row, column }, `lies over ${MOST_DAYS_FROM_MIDDLE} days from the rest of the plan${rest}`);
    }
  }
}
