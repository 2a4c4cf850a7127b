import { leadingDate, type DateOrder } from './dates.js';
import { halfWidth, smallNumber } from './numbers.js';
import { Refusal } from './sheet.js';
import { findUnit, simplify } from './units.js';

export const DAY = 1440;
export const HALF_DAY = DAY / 2;
export const NOT_A_TIME = new Refusal('must be a time such as 9:00, 14:30, 2:30 PM or 2026-04-03 14:30');

const TWELVE_HOUR = /^(\d\d?)(?:[:.]([0-5]\d)(?::([0-5]\d))?)?\s*([ap])\.?\s?m?\.?$/;
const TWENTY_FOUR_HOUR = /^(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?:\s*(?:h|hrs|uhr))?|\s?h\s?([0-5]\d)?)$/;
const LATER_DAY = /\s*\(?\+(\d)d?\)?$/;
const ZONE = /:\d\d(\.\d+)?\s*(z|utc|gmt|[+-]\d\d(:?\d\d)?)$/;
const NAMED: ReadonlyMap<string, number> = new Map([
  ['noon', HALF_DAY],
  ['midday', HALF_DAY],
  ['midnight', 0],
]);

/** A time, a date or both, as one cell gives them. */
export interface Moment {
  /** Counted from 1 January 1970. */
  readonly day?: number;
  /** From that day's midnight. It may pass 24 hours. */
  readonly minutes?: number;
  readonly saysAmOrPm?: boolean;
}

/** How a column writes its times. */
export interface Notation {
  readonly dateOrder: DateOrder;
  /** From the header. It may give a bare number a meaning. */
  readonly unit: string | undefined;
}

export function momentIn(text: string, notation: Notation): Moment | Refusal {
  if (text.length > 64) return NOT_A_TIME;
  const typed = halfWidth(text);
  const date = leadingDate(typed, notation.dateOrder);
  if (date === undefined) return timeIn(typed.toLowerCase(), notation.unit);
  const rest = date.rest.toLowerCase();
  if (ZONE.test(rest)) return new Refusal('has a time zone, but a plan is made in local time; give it without one');
  const time = rest === '' ? {} : timeIn(rest, undefined);
  if (time instanceof Refusal) return time;
  return date.day instanceof Refusal ? date.day : { ...time, day: date.day };
}

function timeIn(text: string, unit: string | undefined): Moment | Refusal {
  const [suffix = '', days = '0'] = LATER_DAY.exec(text) ?? [];
  const clock = text.slice(0, text.length - suffix.length);
  const at = (hours: number, minutes = '0', seconds = '0'): number =>
    Number(days) * DAY + hours * 60 + Number(minutes) + Number(seconds.replace(',', '.')) / 60;

  const named = NAMED.get(clock.replace(/^12\s*/, ''));
  if (named !== undefined) return { minutes: at(0) + named, saysAmOrPm: true };
  // LibreOffice in German saves AM and PM in words of its own.
  const twelve = TWELVE_HOUR.exec(clock.replace(/vorm\.$/, 'am').replace(/nachm\.$/, 'pm'));
  if (twelve) {
    const [, hours, minutes, seconds, half] = twelve;
    if (Number(hours) > 12 || (Number(hours) === 0 && half === 'p')) return NOT_A_TIME;
    return { minutes: at((Number(hours) % 12) + (half === 'p' ? 12 : 0), minutes, seconds), saysAmOrPm: true };
  }
  const [, hours, minutes, seconds, minutesAfterH] = TWENTY_FOUR_HOUR.exec(clock) ?? [];
  if (hours !== undefined) return { minutes: at(Number(hours), minutes ?? minutesAfterH, seconds) };
  return bareNumber(text, unit ?? '');
}

function bareNumber(text: string, unitText: string): Moment | Refusal {
  const number = smallNumber(text);
  if (number === undefined || number < 0 || number > 1e7) return NOT_A_TIME;
  const unit = findUnit(unitText);
  // Under (h), 9.30 is as likely to be half past nine as nine and three tenths.
  const mayBeClock = unit?.symbol === 'h' && /[.,][0-5]\d$/.test(text) && !/(00|25)$/.test(text);
  if (unit?.kind === 'duration' && !mayBeClock) return { minutes: number * unit.size };
  // A fraction of a day is rarely exact, so it is taken to the second.
  if (simplify(unitText) === 'days') return { minutes: Math.round(number * DAY * 60) / 60 };
  const [, hours, minutes] = (simplify(unitText) === 'hhmm' && /^(\d\d?)\.?([0-5]\d)$/.exec(text)) || [];
  if (hours !== undefined) return { minutes: Number(hours) * 60 + Number(minutes) };
  const advice = 'write it like 9:00 or 9:30 PM, or add (h), (min), (days) or (hhmm) to the header';
  return new Refusal(`is ambiguous as a time, since it may be hours, minutes or part of a day; ${advice}`);
}
