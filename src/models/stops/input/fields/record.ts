import { remembered } from '../../../../base/memo.js';
import { suggest } from '../../../../base/suggest.js';
import { isObject } from '../../../../schema/from-json.js';
import type { Place, Review } from '../../../place.js';
import { find, refuse, type Found, type Reader } from './values.js';

/** Past this many different unknown names in one input, they are only counted. */
const MOST_UNKNOWN_NAMES = 200;

export type Fields = Readonly<Record<string, Reader<unknown>>>;

/** The fields that an object gives, by their present names. */
export type Draft<F extends Fields> = { -readonly [K in keyof F]?: Found<NonNullable<ReturnType<F[K]>>> };

export interface RecordRules<F extends Fields> {
  readonly required?: readonly (keyof F & string)[];
  /** Older spellings: the present name, and another reader if the form differs too. */
  readonly older?: Readonly<Record<string, (keyof F & string) | readonly [keyof F & string, Reader<unknown>]>>;
  /** Names that are known but do not apply here, and what to say of each. */
  readonly misplaced?: ReadonlyMap<string, string>;
}

/** Reads an object. Null counts as absent, and an unknown field earns a warning. */
export function record<F extends Fields>(fields: F, rules: RecordRules<F> = {}): Reader<Draft<F>> {
  const { required = [], older = {}, misplaced } = rules;
  const spellings = new Map(Object.entries(fields).map(([name, read]) => [name, { name, read }]));
  for (const [spelling, meaning] of Object.entries(older)) {
    const [name, read] = typeof meaning === 'string' ? [meaning, fields[meaning]] : meaning;
    spellings.set(spelling, { name, read });
  }
  const known = Object.keys(fields);

  return (raw, place) => {
    if (!isObject(raw)) return refuse(raw, place, 'an object');
    const draft: Record<string, Found<unknown> | undefined> = {};
    for (const key in raw) {
      if (raw[key] === null) continue;
      const field = spellings.get(key);
      if (misplaced?.has(key)) place.at(key).warn(misplaced.get(key)!);
      else if (field) give(draft, field.name, find(field.read, raw[key], place.at(key)));
      else warnOfUnknown(place.key(key), key, known);
    }
    for (const name of required) if (!draft[name]) place.at(name).error('is required');
    return draft as Draft<F>;
  };
}

/** Sets a field, unless it has been given in another way. */
export function give<D extends { [Name in K]?: Found<unknown> }, K extends string>(
  draft: D,
  name: K,
  found: D[K],
): void {
  const earlier = draft[name];
  if (earlier) found?.place.error(`must not be given together with ${earlier.place.path}, which means the same`);
  else draft[name] = found;
}

/** A suggestion is dear to find, and a thousand stops tend to have the same stray field. */
const suggestions = new WeakMap<Review, Map<string, string>>();

function warnOfUnknown(place: Place, key: string, known: readonly string[]): void {
  const { review } = place;
  const advice = suggestions.get(review) ?? new Map<string, string>();
  suggestions.set(review, advice);
  const question = `${known.join()} ${key}`;
  if (advice.size === MOST_UNKNOWN_NAMES && !advice.has(question)) review.warnings.addUnlisted('input', 1);
  else place.warn(`is not a known field, and is ignored; ${remembered(advice, question, () => suggest(key, known))}`);
}
