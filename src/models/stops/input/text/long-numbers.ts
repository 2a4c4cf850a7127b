// A double cannot hold a 64-bit id, so such a number in `custom_data` travels from input to output as a marked string.
import { randomUUID } from 'node:crypto';

/** No user's text holds it. An input is read and answered on one thread. */
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g');
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const SAFE_DIGITS = 15;

/** The JSON to put in place of a number that parsing would change. */
export function protectNumber(token: string): string | undefined {
  const value = Number(token);
  const isKept = Number.isFinite(value) && (token.length <= SAFE_DIGITS || String(value) === token);
  return isKept || !NUMBER.test(token) ? undefined : `"${MARK}${token}"`;
}

/** Gives JSON text the numbers of `custom_data` as the input had them. */
export function restoreNumbers(json: string): string {
  return json.replace(MARKED, '$1');
}
