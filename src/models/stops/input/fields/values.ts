import { isObject } from '../../../../schema/from-json.js';
import { fitsFloat, type Place } from '../../../place.js';

/** Gives the value, or reports what is wrong with it and gives undefined. */
export type Reader<T> = (raw: unknown, place: Place) => T | undefined;

/** Something that the input gives. It has no value if that was faulty, so that one fault does not set off others. */
export interface Found<T> {
  readonly value: T | undefined;
  readonly place: Place;
}

/** A mention of an id. */
export interface Reference {
  readonly id: string;
  readonly place: Place;
}

export function refuse(raw: unknown, place: Place, expected: string): undefined {
  if (typeof raw === 'string' || typeof raw === 'number') place.error(`must be ${expected}`, raw);
  else place.error(`must be ${expected}, not ${kindOf(raw)}`);
  return undefined;
}

function kindOf(raw: unknown): string {
  if (Array.isArray(raw)) return raw.length === 0 ? 'an empty list' : `a list of ${raw.length}`;
  return isObject(raw) ? 'an object' : JSON.stringify(raw);
}

export const anything: Reader<unknown> = (raw) => raw;

export const flag: Reader<boolean> = (raw, place) =>
  typeof raw === 'boolean' ? raw : refuse(raw, place, 'true or false');

export const name: Reader<string> = (raw, place) => {
  if (typeof raw !== 'string') return refuse(raw, place, 'text in quotes');
  return raw === '' ? place.error('must not be empty') : raw;
};

export const reference: Reader<Reference> = (raw, place) => {
  const id = name(raw, place);
  return id === undefined ? undefined : { id, place };
};

export const number: Reader<number> = (raw, place) => {
  if (typeof raw !== 'number')
    return refuse(raw, place, typeof raw === 'string' ? 'a number, without quotes' : 'a number');
  return fitsFloat(raw) ? raw : refuse(raw, place, 'a number within ±3.4e38');
};

function narrowed(read: Reader<number>, holds: (value: number) => boolean, message: string): Reader<number> {
  return (raw, place) => {
    const value = read(raw, place);
    return value === undefined || holds(value) ? value : place.error(message, value);
  };
}

export const integer = narrowed(number, Number.isInteger, 'must be a whole number');
export const nonNegative = narrowed(number, (value) => value >= 0, 'must not be negative');
export const positive = narrowed(number, (value) => value > 0, 'must be above 0');
export const whole = narrowed(nonNegative, Number.isInteger, 'must be a whole number');

/** Leaves out the faulty entries. */
export function listOf<T>(read: Reader<T>): Reader<T[]> {
  return (raw, place) => {
    if (!Array.isArray(raw)) return refuse(raw, place, 'a list');
    return raw.map((entry, index) => read(entry, place.item(index))).filter((entry) => entry !== undefined);
  };
}

/** A list whose positions matter. An entry may be null. */
export function columnOf<T>(read: Reader<T>): Reader<(((id: string | undefined) => Found<T>) | undefined)[]> {
  return listOfAll((raw, place) => {
    const isBlank = raw === null || (isObject(raw) && Object.keys(raw).length === 0);
    // It is read once its owner is known, so that a fault has that one's id.
    return isBlank ? undefined : (id) => find(read, raw, place.about(id));
  });
}

export function listOfAll<T>(read: (raw: unknown, place: Place) => T): Reader<T[]> {
  return (raw, place) =>
    Array.isArray(raw) ? raw.map((entry, index) => read(entry, place.item(index))) : refuse(raw, place, 'a list');
}

/** An object whose keys the user chose. */
export function mapOf<T>(read: Reader<T>): Reader<Map<string, Found<T>>> {
  return (raw, place) => {
    if (!isObject(raw)) return refuse(raw, place, 'an object');
    const map = new Map<string, Found<T>>();
    for (const key in raw) if (raw[key] !== null) map.set(key, find(read, raw[key], place.key(key)));
    return map;
  };
}

export function find<T>(read: Reader<T>, raw: unknown, place: Place): Found<T> {
  return { value: read(raw, place), place };
}

/** Makes something else of what was read. */
export function mapped<T, U>(read: Reader<T>, change: (value: T, place: Place) => U | undefined): Reader<U> {
  return (raw, place) => {
    const value = read(raw, place);
    return value === undefined ? undefined : change(value, place);
  };
}

/** Reports and leaves out those that repeat an earlier one. */
export function distinct<T extends Reference>(references: readonly T[]): T[] {
  const seen = new Set<string>();
  return references.filter(({ id, place }) => {
    if (seen.has(id)) return place.error('must not repeat an earlier entry', id);
    return seen.add(id);
  });
}

export const references: Reader<Reference[]> = mapped(listOf(reference), distinct);
