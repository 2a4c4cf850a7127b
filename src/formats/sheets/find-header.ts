import { MAX_COLUMNS, type GridRow } from './grid.js';
import { measureOf } from './measure-header.js';
import { findUnit, simplify } from './units.js';
import { isLabel, meaningOf, type Role, type Title } from './vocabulary.js';

const MOST_ROWS_ABOVE = 50;

export interface HeaderRow {
  /** Its position among the rows; -1 if there is none. */
  readonly index: number;
  /** How many of its cells name a column. */
  readonly score: number;
}

/** The header is the row near the top that names the most columns. Whatever is above it is a title. */
export function findHeader(
  rows: readonly GridRow[],
  role: Role,
  counts: (title: Title) => boolean = () => true,
): HeaderRow {
  let best = { index: -1, score: 0 };
  rows.slice(0, MOST_ROWS_ABOVE + 1).forEach(({ cells }, index) => {
    const texts = new Set([...cells.values()].slice(0, MAX_COLUMNS).map(({ text }) => text));
    const score = [...texts].filter((text) => {
      const meaning = meaningOf(text, role);
      return meaning ? counts(meaning.title) : measureOf(text, role)?.isCertain;
    }).length;
    if (score > best.score) best = { index, score };
  });
  return best;
}

/** Undefined where the header would suit either, or neither. */
export function likelyRole(rows: readonly GridRow[]): Role | undefined {
  const lead = findHeader(rows, 'orders').score - findHeader(rows, 'fleet').score;
  if (lead === 0) return undefined;
  return lead > 0 ? 'orders' : 'fleet';
}

/** Labels do not count, since orders may well name a vehicle, its driver and a type. */
export function isPlainlyNot(rows: readonly GridRow[], role: Role): boolean {
  const scoreAs = (as: Role): number => findHeader(rows, as, (title) => !isLabel(title)).score;
  return scoreAs(role === 'orders' ? 'fleet' : 'orders') - scoreAs(role) >= 2;
}

/** By column, if this is a row of units such as some sheets have below their header. It holds no figures. */
export function unitsIn(row: GridRow | undefined): Map<number, string> | undefined {
  const texts = [...(row?.cells ?? [])].map(([index, { text }]) => [index, text.replaceAll(/[()[\]]/g, '')] as const);
  // The first cell may be an id, such as M.
  const isUnits =
    texts.some(([index, text]) => index > 0 && findUnit(text)) &&
    texts.every(([, text]) => findUnit(text) ?? !/\d/.test(text));
  return isUnits ? new Map(texts.filter(([, text]) => simplify(text) !== '')) : undefined;
}

export function withUnit(header: string, unit: string | undefined): string {
  const isSaid = unit === undefined || /[([]/.test(header) || header.toLowerCase().endsWith(` ${unit.toLowerCase()}`);
  return isSaid ? header : `${header} (${unit})`;
}
