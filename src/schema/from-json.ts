import { DrayError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { toSafeInteger } from './from-binary.js';
import { enumExpectation, type Field, type IntegerType, type Layout, type Message } from './layout.js';
import { append, numberList } from './lists.js';
import { Trail } from './trail.js';

/** Protobuf's JSON mapping lets any number be written as a string, and has no other way to write these three. */
const DECIMAL = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;
const NON_FINITE = new Set<unknown>(['Infinity', '-Infinity', 'NaN']);

const INTEGER_RANGES: Readonly<Record<IntegerType, readonly [bigint, bigint]>> = {
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  uint32: [0n, 2n ** 32n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
};

/** Gives the message that decoding the same content would give, or throws with every fault. */
export function fromJson(layout: Layout, json: unknown): Message {
  const trail = new Trail('');
  const message = readMessage(layout, json, trail);
  const faults = trail.faults();
  if (faults.length > 0) throw new DrayError('invalid', faults);
  return message;
}

export function isObject(json: unknown): json is Message {
  return Object.prototype.toString.call(json) === '[object Object]';
}

function readMessage(layout: Layout, json: unknown, trail: Trail): Message {
  const message = layout.create();
  if (!isObject(json)) {
    trail.report('must be an object', json ?? null);
    return message;
  }
  for (const key of Object.keys(json)) {
    const field = layout.byName.get(key);
    const value = json[key];
    trail.enter(key, json);
    if (field === undefined) {
      trail.report(trail.isFull ? '' : `is not a known field; ${suggest(key, [...layout.byName.keys()])}`);
    } else if (value !== undefined && value !== null) {
      message[field.name] = field.repeated ? readList(field, value, trail) : readValue(field, value, trail);
    }
    trail.leave();
  }
  return message;
}

function readList(field: Field, json: unknown, trail: Trail): unknown {
  if (!Array.isArray(json)) return trail.report('must be a list', json);
  const floats = field.type === 'float' && readPlainFloats(json);
  if (floats) return floats;
  let list: unknown[] = [];
  for (let i = 0; i < json.length; i++) {
    trail.enter(i);
    list = append(list, readValue(field, json[i] ?? null, trail));
    trail.leave();
  }
  return list;
}

/** The quick way through a matrix. Undefined if any element needs a closer look. */
function readPlainFloats(json: readonly unknown[]): number[] | undefined {
  const floats = numberList(json.length);
  for (let i = 0; i < json.length; i++) {
    const value = json[i];
    if (typeof value !== 'number') return undefined;
    floats[i] = Math.fround(value);
    if (Math.abs(floats[i]) === Infinity && Number.isFinite(value)) return undefined;
  }
  return floats;
}

/** Undefined after a fault. */
function readValue(field: Field, json: unknown, trail: Trail): unknown {
  switch (field.type) {
    case 'message':
      return readMessage(field.message!, json, trail);
    case 'string':
      if (typeof json !== 'string') return trail.report('must be a string', json);
      return /\p{Surrogate}/u.test(json) ? trail.report('must not hold half of a surrogate pair', json) : json;
    case 'bool':
      return typeof json === 'boolean' ? json : trail.report('must be true or false', json);
    case 'enum':
      if (typeof json === 'number' && field.enumNames.has(json)) return json;
      return field.enumNumbers.get(json as string) ?? trail.report(enumExpectation(field), json);
    case 'float':
    case 'double':
      return readReal(field.type, json, trail);
    default:
      return readInteger(field.type, json, trail);
  }
}

function readReal(type: 'float' | 'double', json: unknown, trail: Trail): unknown {
  const value = numberIn(json);
  if (value === undefined) return NON_FINITE.has(json) ? Number(json) : trail.report('must be a number', json);
  const stored = type === 'float' ? Math.fround(value) : value;
  const isMeantToBeInfinite = typeof json === 'number' && !Number.isFinite(json);
  if (Number.isFinite(stored) || isMeantToBeInfinite) return stored;
  const largest = type === 'float' ? '3.4e38' : '1.7e308';
  return trail.report(`must be between -${largest} and ${largest} to fit a ${type}`, json);
}

function readInteger(type: IntegerType, json: unknown, trail: Trail): unknown {
  const value = numberIn(json) ?? NaN;
  const [least, most] = INTEGER_RANGES[type];
  if (Number.isInteger(value) && value >= Number(least) && value <= Number(most)) return toSafeInteger(value);
  return trail.report(`must be a whole number from ${least} to ${most}`, json);
}

function numberIn(json: unknown): number | undefined {
  if (typeof json === 'number') return json;
  return typeof json === 'string' && DECIMAL.test(json) ? Number(json) : undefined;
}
