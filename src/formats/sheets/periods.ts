import { BARE_TIMES_WARNINGS, bareNumbersIn, bareTimesOf, type BareTimes } from './bare-times.js';
import { dateOrderOf, serialDay, statedOrder } from './dates.js';
import type { GridRow } from './grid.js';
import { DAY, HALF_DAY, momentIn, NOT_A_TIME, type Moment, type Notation } from './moments.js';
import { nameOf, Refusal, type Column, type Parser, type Sheet } from './sheet.js';

/** A period that runs on past midnight for this long was more likely typed back to front. */
const DOUBTFUL_NIGHT = 14 * 60;
const BETWEEN_PERIODS = /[;|&\n]|\sand\s|(?<=:\d\d|\d\s?[ap]\.?m\.?)\s?[,/]/i;
const BETWEEN_TIMES = /[-–—]|\s(?:to|until|till)\s/gi;
const ONE_SIDED = /^(?:(from|after)|by|before|until|till)\s+(.+)$/i;
const ZONE = /^(utc|gmt|z)\b/i;
const NOT_A_PERIOD = new Refusal('must be a period such as 9:00-12:00, from 9:00 or by 12:00');

/** A window or a shift. Its ends are minutes from the midnight that begins its day, and either may be open. */
export interface Period {
  /** Counted from 1 January 1970; absent if it has no date. */
  readonly day: number | undefined;
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly row: GridRow;
  readonly column: Column;
}

type Bounds = Omit<Period, 'row' | 'column'>;

/** Reads the periods of a sheet, whether each is in one cell or two. */
export class PeriodReader {
  private readonly dateColumn: Column | undefined;
  private readonly dateOrder: Notation['dateOrder'];
  private readonly bareTimes: BareTimes | undefined;
  private readonly days = new Map<GridRow, number | undefined>();

  constructor(private readonly sheet: Sheet) {
    this.dateColumn = sheet.column('Date');
    const timed = sheet.columns.filter(({ meaning }) => /window|shift|date/i.test(meaning?.title ?? ''));
    const textsOf = (column: Column): string[] => sheet.cellsOf(column).map(({ text }) => text);
    this.dateOrder = dateOrderOf(timed.flatMap(textsOf));
    const unitless = timed.filter((column) => column !== this.dateColumn && column.meaning?.unit === undefined);
    this.bareTimes = bareTimesOf(unitless.flatMap(textsOf));
    for (const column of timed) {
      if (this.bareTimes && unitless.includes(column) && textsOf(column).flatMap(bareNumbersIn).length > 0) {
        sheet.warn({ column }, BARE_TIMES_WARNINGS[this.bareTimes]);
      }
      if (ZONE.test(column.meaning?.unit ?? '')) sheet.warn({ column }, 'names a time zone, but is read as local time');
    }
  }

  /** A row that has a date but no times has all of that day, if `isDateEnough`. */
  of(title: 'Window' | 'Pickup window' | 'Shift', isDateEnough: boolean): (row: GridRow) => Period[] {
    const { sheet, dateColumn } = this;
    const [lists, starts, ends] = ([title, `${title} start`, `${title} end`] as const).map((it) => sheet.numbered(it));
    const ordinals = [...new Set([...starts.keys(), ...ends.keys()])];
    return (row) => {
      const day = this.dayOf(row);
      for (const [ordinal, list] of lists) {
        const column = [starts.get(ordinal), ends.get(ordinal)].find((it) => sheet.has(row, it));
        if (column && sheet.has(row, list)) {
          const advice = title === 'Shift' ? 'empty one' : 'empty one, or for a second window call it "Window 2"';
          sheet.error({ row, column }, `is ambiguous, as it may narrow ${nameOf(list)} or add to it; ${advice}`);
        }
      }
      const periods = [
        ...[...lists.values()].flatMap((column) => this.inOneCell(row, column)),
        ...ordinals.flatMap((ordinal) => this.inTwoCells(row, starts.get(ordinal), ends.get(ordinal)) ?? []),
      ].map((period) => ({ ...period, day: period.day ?? day }));
      const isAllDay = periods.length === 0 && isDateEnough && day !== undefined;
      return isAllDay ? [{ day, start: 0, end: DAY, row, column: dateColumn! }] : periods;
    };
  }

  private dayOf(row: GridRow): number | undefined {
    const parse: Parser<number> = ({ text }) => {
      const serial = serialDay(text);
      if (serial !== undefined) {
        this.sheet.warnOnce(
          this.dateColumn!,
          "has numbers, which are read as Excel's dates, so that 46115 is 2026-04-03",
        );
        return serial;
      }
      const moment = momentIn(text, { ...this.notationOf(this.dateColumn), unit: undefined });
      if (moment instanceof Refusal && /date|month/.test(moment.message)) return moment;
      const isDate = !(moment instanceof Refusal) && !moment.minutes;
      return (isDate ? moment.day : undefined) ?? new Refusal('must be a date such as 2026-04-03');
    };
    if (!this.days.has(row)) this.days.set(row, this.sheet.read(row, this.dateColumn, parse));
    return this.days.get(row);
  }

  private inOneCell(row: GridRow, column: Column): Period[] {
    const parse: Parser<Bounds[]> = ({ text }) => {
      const pieces = text.split(BETWEEN_PERIODS).map((piece) => piece.trim());
      const periods = pieces.filter(Boolean).map((piece) => periodIn(piece, this.notationOf(column)));
      return periods.find((period) => period instanceof Refusal) ?? (periods as Bounds[]);
    };
    return (this.sheet.read(row, column, parse) ?? []).map((bounds) => ({ ...bounds, row, column }));
  }

  private inTwoCells(row: GridRow, first: Column | undefined, second: Column | undefined): Period | undefined {
    const [start, end] = [first, second].map((column) =>
      this.sheet.read(row, column, ({ text }) => momentIn(text, this.notationOf(column))),
    );
    if (!start && !end) return undefined;
    const column = (end ? second : first)!;
    const bounds = boundsOf(start, end);
    if (!(bounds instanceof Refusal)) return { ...bounds, row, column };
    this.sheet.error(
      { row, column },
      bounds.message,
      [first, second].map((it) => this.sheet.text(row, it)).join(' to '),
    );
    return undefined;
  }

  private notationOf(column: Column | undefined): Notation {
    const unit = column?.meaning?.unit;
    return { dateOrder: statedOrder(unit) ?? this.dateOrder, unit: unit ?? this.bareTimes };
  }
}

/** Dates hold dashes too, so each dash is tried as the one between the two times. */
function periodIn(text: string, notation: Notation): Bounds | Refusal {
  if (text.length > 128) return NOT_A_PERIOD;
  let refusal = NOT_A_PERIOD;
  const both = text.replace(/^from\s+/i, '');
  for (const { index, 0: dash } of both.matchAll(BETWEEN_TIMES)) {
    const [start, end] = [both.slice(0, index), both.slice(index + dash.length)].map((it) =>
      momentIn(it.trim(), notation),
    );
    if (!(start instanceof Refusal) && !(end instanceof Refusal)) return boundsOf(start, end);
    if (start !== NOT_A_TIME && end !== NOT_A_TIME) refusal = start instanceof Refusal ? start : (end as Refusal);
  }
  const [, from, time] = ONE_SIDED.exec(text) ?? [];
  if (time === undefined) return refusal;
  const moment = momentIn(time, notation);
  if (moment instanceof Refusal) return moment === NOT_A_TIME ? refusal : moment;
  return from ? boundsOf(moment, undefined) : boundsOf(undefined, moment);
}

function boundsOf(from: Moment | undefined, to: Moment | undefined): Bounds | Refusal {
  const day = from?.day ?? to?.day;
  const start = from && (from.minutes ?? 0);
  // To end on a date, or at 0:00 with no date, is to end as that day does.
  const closing = to && (to.day === undefined ? to.minutes || DAY : (to.minutes ?? DAY));
  if (start === undefined || closing === undefined) return { day, start, end: closing };
  const end = closing + (to?.day === undefined ? 0 : (to.day - day!) * DAY);

  if (to?.saysAmOrPm && !from?.saysAmOrPm && start >= 60 && start < HALF_DAY && start + HALF_DAY < end) {
    return new Refusal('is ambiguous, as only its end says AM or PM; add that to its start');
  }
  if (end >= start) return { day, start, end };
  if (to?.day !== undefined || end + DAY < start) return new Refusal('ends before it starts');
  const mayBeAfternoon = !to?.saysAmOrPm && end >= 60 && start < HALF_DAY + 60;
  if (!mayBeAfternoon && end + DAY - start < DOUBTFUL_NIGHT) return { day, start, end: end + DAY };
  const advice = 'write an afternoon as 17:00 or 5:00 PM, and the next day as 5:00+1';
  return new Refusal(`is ambiguous, as it ends before it starts, or else runs far into the next day; ${advice}`);
}
