import { CronExpressionParser } from 'cron-parser';
import { invalid } from '../base/errors.js';

const WORDS: Readonly<Record<string, string>> = { hourly: '0 * * * *', daily: '0 0 * * *', weekly: '0 0 * * 0' };

export interface Timetable {
  /** Five fields. */
  readonly cron: string;
  readonly timeZone: string;
}

export function readSchedule(given: string, timeZone: string | undefined, place: string): Timetable {
  const timetable = { cron: Object.hasOwn(WORDS, given) ? WORDS[given] : given.trim(), timeZone: timeZone ?? 'UTC' };
  if (timetable.cron.split(/\s+/).length !== 5)
    throw invalid(place, 'must be five fields of cron, or hourly, daily or weekly', given);
  // The parser would draw such a field anew each time, and so on each server.
  if (/(^|[\s,])H/i.test(timetable.cron)) throw invalid(place, 'must name its times, with no H', given);
  try {
    new Intl.DateTimeFormat('en', { timeZone: timetable.timeZone }).format();
  } catch {
    throw invalid(place, 'must have a time zone such as Europe/Dublin', timeZone);
  }
  try {
    nextFiring(timetable, Date.now());
  } catch (error) {
    throw invalid(place, `is not a time that comes: ${(error as Error).message}`, given);
  }
  return timetable;
}

/** The first that is after that time. */
export function nextFiring({ cron, timeZone }: Timetable, after: number): number {
  return CronExpressionParser.parse(cron, { tz: timeZone, currentDate: after }).next().getTime();
}
