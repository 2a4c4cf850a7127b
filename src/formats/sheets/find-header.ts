import type { GridRow } from './grid.js';
import { measureOf } from './measure-header.js';
import { meaningOf, type Role } from './vocabulary.js';

const MOST_ROWS_ABOVE = 50;
const MOST_COLUMNS = 256;

export interface HeaderRow {
  /** Its position among the rows; -1 if there is none. */
  readonly index: number;
  /** How many of its cells name a column. */
  readonly score: number;
}

/** The header is the row near the top that names the most columns. Whatever is above it is a title. */
export function findHeader(rows: readonly GridRow[], role: Role): HeaderRow {
  let best = { index: -1, score: 0 };
  rows.slice(0, MOST_ROWS_ABOVE + 1).forEach(({ cells }, index) => {
    const texts = new Set([...cells.values()].slice(0, MOST_COLUMNS).map(({ text }) => text));
    const score = [...texts].filter((text) => meaningOf(text, role) ?? measureOf(text, role)?.isCertain).length;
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
