import type { Place } from '../../../place.js';
import type { Stop } from '../../model.js';
import { refuse, type Found, type Reader } from './values.js';

const TIME =
  /^(\d{4})-(\d\d)-(\d\d)[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/i;
const EXPECTED = 'an RFC 3339 time, such as "2030-01-31T09:00:00+01:00"';
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** `Date.UTC` takes a year below 100 for one after 1900, so it is asked about the same day a whole cycle later. */
const CYCLE = { years: 400, seconds: 146_097 * 86_400 };

export interface Time {
  /** Since 1970. */
  readonly seconds: number;
  readonly utcOffsetSeconds: number;
  readonly text: string;
}

export type Window = Stop['windows'][number];

export const time: Reader<Time> = (raw, place) => {
  const match = typeof raw === 'string' ? TIME.exec(raw) : null;
  if (!match) return refuse(raw, place, EXPECTED);
  const [text, year, month, day, hour, minute, second, zone] = match;
  if (zone === undefined) return place.error('must end in Z or in an offset from UTC, such as +01:00', text);
  if (!isDate(+year, +month, +day)) return place.error('must be on a day that the calendar has', text);
  const offset = zone.length === 1 ? 0 : 3600 * +zone.slice(1, 3) + 60 * +zone.slice(4);
  const utcOffsetSeconds = zone.startsWith('-') ? 0 - offset : offset;
  const local = Date.UTC(+year + CYCLE.years, +month - 1, +day, +hour, +minute) / 1000 - CYCLE.seconds + +second;
  return { seconds: local - utcOffsetSeconds, utcOffsetSeconds, text };
};

function isDate(year: number, month: number, day: number): boolean {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (month === 2 && isLeapYear ? 29 : DAYS_IN_MONTH[month - 1]);
}

/** From one time to a later one. */
export function period(start: Time | undefined, end: Found<Time> | undefined): Window | undefined {
  if (!start || !end?.value) return undefined;
  if (start.seconds < end.value.seconds) return { start: start.seconds, end: end.value.seconds };
  return end.place.error(`must be after the start, ${start.text}`, end.value.text);
}

/** One window or a list of them. Those that touch become one. */
export const windows: Reader<Window[]> = (raw, place) => {
  if (!Array.isArray(raw) || raw.length === 0) return refuse(raw, place, 'a pair of times, or a list of such pairs');
  const isList = Array.isArray(raw[0]);
  const read: Window[] = [];
  (isList ? raw : [raw]).forEach((entry, index) => {
    const where = isList ? place.item(index) : place;
    const next = pair(entry, where);
    const last = read.at(-1);
    if (!next) return;
    if (!last || next.start > last.end) read.push(next);
    else if (next.start === last.end) read[read.length - 1] = { start: last.start, end: next.end };
    else where.error(`must not ${next.end <= last.start ? 'come before' : 'overlap'} the window before it`);
  });
  return read;
};

function pair(raw: unknown, place: Place): Window | undefined {
  if (!Array.isArray(raw) || raw.length !== 2) return refuse(raw, place, 'a pair of times, from and to');
  const end = place.item(1);
  return period(time(raw[0], place.item(0)), { value: time(raw[1], end), place: end });
}
