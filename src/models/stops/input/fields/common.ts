// The kinds of value that stops and vehicles both have.
import { isObject } from '../../../../schema/from-json.js';
import { checkRange } from '../../../road-findings.js';
import type { Point } from '../../model.js';
import { record, type Fields, type RecordRules, type Draft } from './record.js';
import { find, mapOf, mapped, number, references, refuse, type Found, type Reader } from './values.js';

const AXES = { longitude: 'lon', latitude: 'lat' };
/** What a bare number is an amount of. */
const DEFAULT_RESOURCE = 'default';

/** By resource. */
export type Amounts = ReadonlyMap<string, Found<number>>;

export const location: Reader<Point> = mapped(
  record({ lon: number, lat: number }, { required: ['lon', 'lat'] }),
  (draft, place) => {
    const [lon, lat] = [draft.lon?.value, draft.lat?.value];
    if (lon === undefined || lat === undefined) return undefined;
    checkRange(place, { longitude: lon, latitude: lat }, true, AXES);
    return { lon, lat };
  },
);

export function amounts(read: Reader<number>): Reader<Amounts> {
  const byName = mapOf(read);
  return (raw, place) => {
    if (typeof raw === 'number') return new Map([[DEFAULT_RESOURCE, find(read, raw, place)]]);
    return isObject(raw) ? byName(raw, place) : refuse(raw, place, 'a number, or an object of numbers by resource');
  };
}

export const attributes: Reader<string[]> = mapped(references, (listed) => listed.map(({ id }) => id));

/** Reads the defaults for a kind of record. `own` are the fields that cannot have one. */
export function defaultsFor<F extends Fields>(
  fields: F,
  { older }: RecordRules<F>,
  own: readonly string[],
): Reader<Draft<F>> {
  return record(fields, { older, misplaced: new Map(own.map((it) => [it, 'cannot have a default, and is ignored'])) });
}
