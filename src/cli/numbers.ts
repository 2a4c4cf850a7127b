import { spellNumber } from '../base/spell-number.js';

/** With commas between thousands, whatever the locale. */
export function figure(value: number, decimals = 0): string {
  return value.toLocaleString('en-GB', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function count(amount: number, noun: string): string {
  return `${figure(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** To six digits, but with all of a whole part. Empty if there is no value. */
export function significant(value: number | undefined): string {
  if (value === undefined) return '';
  if (!Number.isFinite(value)) return String(spellNumber(value));
  return Math.abs(value) >= 1e5 ? figure(value) : value.toLocaleString('en-GB', { maximumSignificantDigits: 6 });
}

export function size(bytes: number): string {
  if (bytes < 1024) return count(bytes, 'byte');
  return bytes < 2 ** 20 ? `${figure(bytes / 1024, 1)} KiB` : `${figure(bytes / 2 ** 20, 1)} MiB`;
}
