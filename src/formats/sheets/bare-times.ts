// A number alone is no time, unless a column's header or the look of all the sheet's times says how to read it.
import { smallNumber } from './numbers.js';

export type BareTimes = 'days' | 'hhmm';

export const BARE_TIMES_WARNINGS: Readonly<Record<BareTimes, string>> = {
  days: "has numbers for times, which are read as Excel's fractions of a day, so that 0.375 is 9:00",
  hhmm: 'has numbers for times, which are read as hours and minutes, so that 0930 is 9:30',
};

/** `texts` are the cells of the sheet's windows or shifts. */
export function bareTimesOf(texts: readonly string[]): BareTimes | undefined {
  const words = texts.flatMap(bareNumbersIn);
  // Two decimals may be the minutes of a clock, as in 0.30.
  const isFraction = (word: string): boolean => smallNumber(word)! < 2 && !/[.,][0-5]\d$/.test(word.replace(/25$/, ''));
  if (words.some((word) => /^0?[.,]\d*[1-9]/.test(word)) && words.every(isFraction)) return 'days';
  const isClock = (word: string): boolean => /^(([01]?\d|2[0-3])[0-5]\d|2400)$/.test(word);
  return words.some((word) => /^0\d{3}$/.test(word)) && words.every(isClock) ? 'hhmm' : undefined;
}

/** Those of a cell that holds nothing but numbers, as `0900` and `0900-1200` do. */
export function bareNumbersIn(text: string): string[] {
  const words = text.split(/[\s;–-]+/);
  const isDate = /^\d+-\d+-\d+$/.test(text);
  return !isDate && words.every((word) => smallNumber(word) !== undefined) ? words : [];
}
