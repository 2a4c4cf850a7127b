import type { Scene } from '../contract.js';

const SECONDS_PER_DAY = 86_400;
const formatter = (options: Intl.NumberFormatOptions): ((value: number) => string) => {
  const format = new Intl.NumberFormat('en', options);
  return (value) => format.format(value);
};
const [tenths, digits] = [formatter({ maximumFractionDigits: 1 }), formatter({ maximumSignificantDigits: 3 })];
const DAY = new Intl.DateTimeFormat('en-GB', { weekday: 'short', day: 'numeric', month: 'short', timeZone: 'UTC' });

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const when = (time: Date | number | undefined): string => (time === undefined ? '' : WHEN.format(time));
export const whole = formatter({ maximumFractionDigits: 0 });
export const money = formatter({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const brief = formatter({ notation: 'compact', maximumSignificantDigits: 4 });

export function figure(value: number): string {
  const size = Math.abs(value);
  return size >= 100 ? whole(value) : size >= 1 ? tenths(value) : digits(value);
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function searchTime(seconds: number): string {
  return seconds < 120 ? `${tenths(seconds)} s` : `${tenths(seconds / 60)} min`;
}

/** As `09:05`, or on the next day `01:30+1`. */
export function moment({ time }: Pick<Scene, 'time'>, value: number): string {
  if (time !== 'clock') return figure(value);
  const minutes = Math.round(value / 60);
  const days = Math.floor(minutes / 1440);
  const two = (part: number): string => String(part).padStart(2, '0');
  const ofDay = minutes - days * 1440;
  return `${two(Math.floor(ofDay / 60))}:${two(ofDay % 60)}${days === 0 ? '' : days > 0 ? `+${days}` : days}`;
}

export function duration({ time }: Pick<Scene, 'time'>, value: number): string {
  if (time !== 'clock') return figure(value);
  if (value < 59.5) return `${whole(value)} s`;
  const minutes = Math.round(value / 60);
  return minutes < 60
    ? `${minutes} min`
    : `${whole(Math.floor(minutes / 60))} h ${String(minutes % 60).padStart(2, '0')}`;
}

export function distance({ distanceUnit }: Scene, value: number): string {
  return withUnit(value, distanceUnit);
}

export function withUnit(value: number, unit: string | undefined): string {
  return unit ? `${figure(value)} ${unit}` : figure(value);
}

export function firstDate({ firstDay }: Scene): string | undefined {
  return firstDay === undefined ? undefined : DAY.format(firstDay * SECONDS_PER_DAY * 1000);
}
