import { NONE } from '../../../engine/problem.js';
import type { Place } from '../../place.js';
import type { IdTable } from '../catalogue.js';

/** The value of INCLUSIVE in every kind of relation. */
const INCLUSIVE = 0;

/** Visits the elements of a list that has ids, checking each one's id on the way. */
export function checkEach<Item>(
  parent: Place,
  field: string,
  table: IdTable<Item>,
  check: (place: Place, item: Item, index: number) => void,
): void {
  table.items.forEach((item, index) => {
    const place = parent.at(field, index, table.ids[index]);
    checkId(place, 'id', table, index);
    check(place, item, index);
  });
}

export function checkId(holder: Place, field: string, table: IdTable<unknown>, index: number): void {
  const id = table.ids[index];
  if (id === '') holder.at(field).error('must not be empty', id);
  else if (table.hasDuplicates && id !== undefined && table.indexOf(id) !== index) {
    holder.at(field).error(`must be unique, but is a duplicate of an earlier ${table.noun}'s id`, id);
  }
}

/** Returns what the id names. */
export function checkReference<Item>(place: Place, table: IdTable<Item>, id: string | undefined): Item | undefined {
  if (id === undefined) return undefined;
  const item = table.find(id);
  if (item === undefined) place.error(`must name a ${table.noun} of the model, but this id is unknown`, id);
  return item;
}

/** Each id must name something, and no two the same thing. */
export function checkDistinct(holder: Place, field: string, table: IdTable<unknown>, ids: readonly string[]): void {
  if (ids.length === 0) return;
  const seen = new Set<string>();
  ids.forEach((id, index) => {
    const place = holder.at(field, index);
    if (seen.has(id)) place.error(`must not list a ${table.noun} twice`, id);
    else checkReference(place, table, id);
    seen.add(id);
  });
}

/** Clients often keep one list for many models, so nothing in a relation is an error. */
export function checkRelation<Field extends string>(
  place: Place,
  relation: { readonly type: number } & Record<Field, readonly string[]>,
  field: Field,
  table: IdTable<unknown>,
): void {
  const ids: readonly string[] = relation[field];
  if (ids.length === 0 && relation.type === INCLUSIVE) {
    place.at(field).warn('is empty, so this INCLUSIVE relation restricts nothing');
  }
  ids.forEach((id, index) => warnIfUnknown(place, field, index, table, id));
}

export function warnIfUnknown(
  holder: Place,
  field: string,
  index: number | undefined,
  table: IdTable<unknown>,
  id: string,
): void {
  if (table.indexOf(id) === NONE) holder.at(field, index).warn(`names an unknown ${table.noun}, and is ignored`, id);
}
