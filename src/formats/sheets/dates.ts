import { Refusal } from './sheet.js';

/** Excel's day number of 1 January 1970. */
export const EXCEL_EPOCH = 25_569;
const MS_PER_DAY = 86_400_000;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?![\d:])/;
const DAY_AND_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[\s-]?([a-z]{3,9})\.?,?[\s-]?(\d{4}|\d\d)(?![\d:])/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.?\s(\d\d?)(?:st|nd|rd|th)?,?\s(\d{4})/i;

/** Which comes first in a date such as 03/04/2026. */
export type DateOrder = 'day' | 'month' | undefined;

export interface DatePart {
  /** Counted from 1 January 1970. */
  readonly day: number | Refusal;
  /** The text after it. */
  readonly rest: string;
}

/** The order that these texts prove, by a number too large for a month. */
export function dateOrderOf(texts: readonly string[]): DateOrder {
  const dates = texts.flatMap((text) => [...text.matchAll(/(?<![\d/:-])(\d\d?)([-/])(\d\d?)\2\d\d(?!:)/g)]);
  const [isDayFirst, isMonthFirst] = [1, 3].map((group) => dates.some((date) => Number(date[group]) > 12));
  if (isDayFirst === isMonthFirst) return undefined;
  return isDayFirst ? 'day' : 'month';
}

/** The order that a header's `(dd/mm/yyyy)` states. */
export function statedOrder(unit = ''): DateOrder {
  if (/^dd?\W?mm?\W?yy/i.test(unit)) return 'day';
  return /^mm?\W?dd?\W?yy/i.test(unit) ? 'month' : undefined;
}

/** The date of a number that Excel shows in place of one from 2000 to 2099. */
export function serialDay(text: string): number | undefined {
  const serial = /^\d{5}$/.test(text) ? Number(text) : 0;
  return serial >= 36_526 && serial <= 73_050 ? serial - EXCEL_EPOCH : undefined;
}

/** The date with which a text begins, if it does. */
export function leadingDate(typed: string, order: DateOrder): DatePart | undefined {
  const text = typed.replace(WEEKDAY, '');
  const part = ([matched]: RegExpExecArray, day: number | Refusal): DatePart => ({
    day,
    rest: text.slice(matched.length).replace(/^(T|,?\s*(at\s+)?)/, ''),
  });
  let match;
  if ((match = YEAR_FIRST.exec(text))) return part(match, dayNumber(match[1], Number(match[3]), Number(match[4])));
  if ((match = YEAR_LAST.exec(text))) return part(match, numericDate(match, order));
  if ((match = DAY_AND_NAME.exec(text)))
    return part(match, dayNumber(match[3], monthNamed(match[2]), Number(match[1])));
  if ((match = NAME_AND_DAY.exec(text)))
    return part(match, dayNumber(match[3], monthNamed(match[1]), Number(match[2])));
  return undefined;
}

/** Those who write dates with points put the day first. */
function numericDate([, one, separator, other, year]: RegExpExecArray, order: DateOrder): number | Refusal {
  const [dayFirst, monthFirst] = [
    dayNumber(year, Number(other), Number(one)),
    dayNumber(year, Number(one), Number(other)),
  ];
  if (separator === '.' || monthFirst instanceof Refusal || dayFirst === monthFirst) return dayFirst;
  if (dayFirst instanceof Refusal) return monthFirst;
  if (order !== undefined) return order === 'day' ? dayFirst : monthFirst;
  const choices = `${isoDate(dayFirst)} or ${isoDate(monthFirst)}`;
  return new Refusal(`is ambiguous, as the day or the month may come first; write ${choices}`);
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function dayNumber(year: string, month: number, day: number): number | Refusal {
  const date = new Date(Date.UTC(Number(year.padStart(4, '20')), month - 1, day));
  const isReal = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isReal ? date.getTime() / MS_PER_DAY : new Refusal('is not a date in the calendar');
}

export function isoDate(day: number): string {
  return new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
}
