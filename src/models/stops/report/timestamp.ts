import { whole } from './itinerary.js';

const DAY = 86_400;
/** RFC 3339 has four digits for the year. */
const LAST_SECOND = Date.UTC(10_000, 0) / 1000 - 1;
const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

/** Writes seconds since 1970 as RFC 3339, in one offset. Only the day goes through `Date`, which is slow. */
export function timestamps(offsetSeconds: number): (seconds: number) => string {
  const zone = offsetSeconds === 0 ? 'Z' : `${offsetSeconds < 0 ? '-' : '+'}${clockTime(Math.abs(offsetSeconds))}`;
  let [day, date] = [NaN, ''];
  return (seconds) => {
    const local = Math.min(whole(seconds) + offsetSeconds, LAST_SECOND);
    if (Math.floor(local / DAY) !== day) {
      day = Math.floor(local / DAY);
      date = new Date(day * DAY * 1000).toISOString().slice(0, 10);
    }
    const time = local - day * DAY;
    return `${date}T${clockTime(time)}:${TWO_DIGITS[time % 60]}${zone}`;
  };
}

function clockTime(seconds: number): string {
  return `${TWO_DIGITS[Math.floor(seconds / 3600)]}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}`;
}
