import { readingsOf } from './header.js';
import { findUnit, simplify, type Unit } from './units.js';
import type { Role } from './vocabulary.js';

/** The name of a load that is not said to be anything in particular. */
export const PLAIN_LOAD = 'load';

const LOAD_WORDS = /^(load|demand|quantity|qty|size|units)$/;
const CAPACITY_WORDS = /^(capacity|cap)$/;
const FILLERS = /^(max|maximum|limit|total|gross|number|no|num|count|of|in|order|delivery|vehicle)$/;
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['mass', 'weight'],
  ['payload', 'weight'],
  ['wt', 'weight'],
  ['vol', 'volume'],
  ['cube', 'volume'],
]);
const USUAL_MEASURES =
  /^(weight|volume|pallets?|parcels?|packages?|boxes|crates?|cases|items|pieces|seats|passengers)$/;

/** What a column would measure, if it were a load or a capacity. */
export interface MeasureHeader {
  readonly name: string;
  readonly unit: Unit | undefined;
  /** The unit as it was typed, known or not. */
  readonly unitText: string | undefined;
  /** Otherwise it is one only if the other sheet has a measure of the same name. */
  readonly isCertain: boolean;
}

export function measureOf(text: string, role: Role): MeasureHeader | undefined {
  const readings = readingsOf(text);
  const header = readings[1] ?? readings[0];
  if (header === undefined) return undefined;
  const { words, unit: bracketed } = header;
  const rest = words.filter((word) => ![LOAD_WORDS, CAPACITY_WORDS, FILLERS].some((kind) => kind.test(word))).join(' ');
  // A header may be a unit and no more, as "kg" is.
  const unitText = bracketed || (findUnit(rest) ? rest : undefined);
  const unit = unitText === undefined ? undefined : findUnit(unitText);
  if (unit && unit.kind !== 'weight' && unit.kind !== 'volume' && !words.some((word) => CAPACITY_WORDS.test(word))) {
    return { name: rest, unit, unitText, isCertain: false };
  }
  const stated = rest === unitText ? '' : (SYNONYMS.get(rest) ?? rest);
  const name = stated || unit?.kind || simplify(unitText ?? '').replace(LOAD_WORDS, '') || PLAIN_LOAD;
  const isLoad = words.some((word) => LOAD_WORDS.test(word));
  const isUsual = USUAL_MEASURES.test(name) || (isLoad && stated === '');
  // The bare weight of a vehicle may well be its own.
  const isOwnWeight = words.length === 1 && words[0] === 'weight';
  const isCertain =
    role === 'orders' ? isUsual : (isUsual && !isOwnWeight) || words.some((word) => CAPACITY_WORDS.test(word));
  if (!isCertain && stated === '') return undefined;
  return { name, unit, unitText: stated === '' && !unit ? undefined : unitText, isCertain };
}

/** "Pallet capacity" holds "Pallets". */
export function isSameMeasure(a: string, b: string): boolean {
  return [a, `${a}s`, `${a}es`].includes(b) || [`${b}s`, `${b}es`].includes(a);
}
