// What steps may give, and how it is stored. The form is JSON in which an object with the key "$" stands for what JSON lacks.
import { invalid } from '../base/errors.js';
import { spellNumber } from '../base/spell-number.js';

const TAG = '$';
const NON_FINITE: Readonly<Record<string, number>> = { nan: NaN, '+inf': Infinity, '-inf': -Infinity };

export interface Encoded {
  /** Bytes by themselves are kept as they are, and so is a report. */
  readonly type: 'value' | 'bytes' | 'html';
  readonly bytes: Uint8Array;
}

/** `name` begins the path in an error. */
export function encodeValue(value: unknown, name: string): Encoded {
  if (value instanceof Uint8Array) return { type: 'bytes', bytes: value };
  return { type: 'value', bytes: Buffer.from(JSON.stringify(toJson(value, [name], new Set(), tagged))) };
}

export function decodeValue({ type, bytes }: Encoded): unknown {
  if (type === 'bytes') return new Uint8Array(bytes);
  const text = Buffer.from(bytes).toString();
  return type === 'html' ? text : fromTagged(JSON.parse(text));
}

/** For other programs: bytes as base 64, dates and large numbers as text, a map as its entries and a set as a list. */
export function plainJson(value: unknown, name: string): unknown {
  return toJson(value, [name], new Set(), (kind, content) =>
    kind === 'object' ? Object.fromEntries(content as []) : content,
  );
}

/** Freezing does not stop these. */
const CHANGERS = /^(set|add$|delete$|clear$)/;

/** As deep as JavaScript allows: bytes cannot be frozen. */
export function deepFreeze<T>(value: T): T {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  const kind = [Map, Set, Date].find((it) => value instanceof it);
  for (const name of kind ? Object.getOwnPropertyNames(kind.prototype) : [])
    if (CHANGERS.test(name)) Object.defineProperty(value, name, { value: refuseChange });
  Object.freeze(value);
  for (const inner of value instanceof Map || value instanceof Set ? value : Object.values(value)) deepFreeze(inner);
  return value;
}

function refuseChange(): never {
  throw new TypeError('parameters, configs and files are read-only; change a copy');
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

type Wrap = (kind: string, content: unknown) => unknown;
const tagged: Wrap = (kind, content) => ({ [TAG]: kind, is: content });

function toJson(value: unknown, path: (string | number)[], holders: Set<unknown>, wrap: Wrap): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : wrap('number', spellNumber(value));
  if (value === undefined) return wrap('undefined', null);
  if (typeof value === 'bigint') return wrap('bigint', String(value));
  if (value instanceof Date) return wrap('date', value.toJSON());
  if (value instanceof Uint8Array)
    return wrap('bytes', Buffer.from(value.buffer, value.byteOffset, value.length).toString('base64'));
  if (holders.has(value)) throw invalid(spell(path), 'holds itself, and so cannot be stored');
  const inner = (item: unknown, step: string | number): unknown => {
    path.push(step);
    const json = toJson(item, path, holders, wrap);
    path.pop();
    return json;
  };
  holders.add(value);
  try {
    if (Array.isArray(value)) return Array.from(value, inner);
    if (value instanceof Map || value instanceof Set)
      return wrap(value instanceof Map ? 'map' : 'set', Array.from(value, inner));
    if (isPlainObject(value)) {
      const entries = Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [[key, inner(item, key)]],
      );
      return TAG in value ? wrap('object', entries) : Object.fromEntries(entries);
    }
  } finally {
    holders.delete(value);
  }
  const kind = typeof value === 'object' ? `an instance of ${value.constructor?.name}` : `a ${typeof value}`;
  throw invalid(spell(path), `is ${kind}; only JSON data, bytes, Date, Map, Set and bigint can be stored`);
}

function spell(path: readonly (string | number)[]): string {
  return path.map((step, at) => (typeof step === 'number' ? `[${step}]` : at > 0 ? `.${step}` : step)).join('');
}

function fromTagged(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(fromTagged);
  if (!isPlainObject(json)) return json;
  if (!(TAG in json)) return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, fromTagged(item)]));
  const content = fromTagged(json.is) as never;
  switch (json[TAG]) {
    case 'number':
      return NON_FINITE[content];
    case 'bigint':
      return BigInt(content);
    case 'date':
      return new Date(content ?? NaN);
    case 'bytes':
      return new Uint8Array(Buffer.from(content, 'base64'));
    case 'map':
      return new Map(content);
    case 'set':
      return new Set(content);
    case 'object':
      return Object.fromEntries(content);
    default:
      return undefined;
  }
}
