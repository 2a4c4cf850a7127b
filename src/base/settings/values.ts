import { suggest } from '../suggest.js';
import type { OptionSpec, OptionValue } from './declaration.js';
import { formatDuration, parseDuration } from './duration.js';

export type Reading = { readonly value: OptionValue } | { readonly problem: string };

const EXPECTED: Readonly<Record<OptionSpec['type'], string>> = {
  string: 'text',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  duration: 'a duration such as 500ms or 1m30s, or a whole number of nanoseconds',
  list: 'a list of strings',
};
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function isOptionType(type: string): boolean {
  return Object.hasOwn(EXPECTED, type);
}

/** Reads text, or a JSON value, as the option's type. */
export function readValue(spec: OptionSpec, raw: unknown): Reading {
  const value = convert(spec.type, raw);
  if (value === undefined) return { problem: `must be ${EXPECTED[spec.type]}` };
  const problem = typeof value === 'number' ? rangeProblem(spec, value) : choiceProblem(spec, value);
  return problem === undefined ? { value } : { problem };
}

export function parseBoolean(text: string): boolean | undefined {
  if (/^(1|true|yes|on)$/i.test(text)) return true;
  return /^(0|false|no|off)$/i.test(text) ? false : undefined;
}

/** Such as "from 1 to 8", if the option has bounds. */
export function describeRange(spec: OptionSpec): string | undefined {
  const [least, most] = boundsOf(spec).map((bound) => (bound === undefined ? undefined : formatValue(spec, bound)));
  if (least && most) return `from ${least} to ${most}`;
  return least ? `at least ${least}` : most && `at most ${most}`;
}

/** As it would be typed. */
export function formatValue(spec: OptionSpec, value: OptionValue): string {
  return spec.type === 'duration' ? formatDuration(value as number) : String(value);
}

function convert(type: OptionSpec['type'], raw: unknown): OptionValue | undefined {
  if (type === 'string') return typeof raw === 'string' ? raw : undefined;
  if (type === 'list') return toList(raw);
  if (typeof raw !== 'string' && typeof raw !== 'number' && typeof raw !== 'boolean') return undefined;
  const text = String(raw).trim();
  if (type === 'boolean') return parseBoolean(text);
  const value = type === 'duration' ? parseDuration(text) : DECIMAL.test(text) ? Number(text) : undefined;
  return (type === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value)) ? value : undefined;
}

function toList(raw: unknown): readonly string[] | undefined {
  if (typeof raw === 'string') return raw.split(',').flatMap((item) => item.trim() || []);
  return Array.isArray(raw) && raw.every((item) => typeof item === 'string') ? [...raw] : undefined;
}

function boundsOf(spec: OptionSpec): (number | undefined)[] {
  const { least, most } = spec as { least?: string | number; most?: string | number };
  return [least, most].map((bound) => (typeof bound === 'string' ? parseDuration(bound) : bound));
}

function rangeProblem(spec: OptionSpec, value: number): string | undefined {
  const [least = -Infinity, most = Infinity] = boundsOf(spec);
  return value >= least && value <= most ? undefined : `must be ${describeRange(spec)}`;
}

function choiceProblem(spec: OptionSpec, value: OptionValue): string | undefined {
  if (!('choices' in spec) || spec.choices === undefined) return undefined;
  const { choices } = spec;
  const stranger = ([value].flat() as string[]).find((item) => !choices.includes(item));
  return stranger === undefined ? undefined : `is not one of the choices; ${suggest(stranger, choices)}`;
}
