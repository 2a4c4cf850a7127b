import { columnLetters, type Grid, type GridRow } from '../../formats/sheets/grid.js';
import { fileError } from '../../formats/text.js';
import type { Decoder } from './codec.js';
import { Table, sameName } from './table.js';

const MOST_ROWS_ABOVE = 50;

/** Reads a table with a header. `columns` are those that it must have, in any case; the rows then use your spelling. */
export function csvDecoder({ columns = [] }: { columns?: readonly string[] } = {}): Decoder<Table> {
  return {
    async decode(bytes, name) {
      const { readCsv } = await import('../../formats/sheets/csv.js');
      const grid = readCsv(bytes, name, (rows) => rate(rows, columns));
      if (grid.rows.length === 0) throw fileError(name, 'is empty');
      return toTable(grid, columns);
    },
  };
}

/** The header names the most of the columns wanted. Failing that, it is the first row that is no one-cell title. */
function findHeader(rows: readonly GridRow[], wanted: readonly string[]): number {
  const top = rows.slice(0, MOST_ROWS_ABOVE + 1);
  const scores = top.map((row) => namedIn(row, wanted).length);
  if (Math.max(...scores) > 0) return scores.indexOf(Math.max(...scores));
  const first = top.findIndex(({ cells }) => cells.size > 1 || !cells.has(0));
  return first === -1 || textsOf(top[first]).some((text) => /^[\d.,-]+$/.test(text)) ? 0 : first;
}

/** The right delimiter shows the columns wanted, and parts the most rows as finely as their header. */
function rate(rows: readonly GridRow[], wanted: readonly string[]): number {
  const header = rows.at(findHeader(rows, wanted));
  const width = header?.width ?? 0;
  if (header === undefined) return 0;
  const parted = width > 1 ? rows.filter((row) => row.width! >= width).length : 0;
  return namedIn(header, wanted).length * 1e9 + parted * 1e4 + width;
}

function toTable({ name, rows, delimiter }: Grid, wanted: readonly string[]): Table {
  const at = findHeader(rows, wanted);
  const header = rows[at];
  const refuse = (row: GridRow, index: number, message: string): Error =>
    fileError(`${name}, row ${row.number}, column ${columnLetters(index)}`, message, row.cells.get(index)?.text);

  const found = namedIn(header, wanted);
  const missing = wanted.find((column) => !found.includes(column));
  if (missing) throw fileError(`${name}, row ${header.number}`, `the header has no column ${JSON.stringify(missing)}`);
  const columns = new Map<number, string>();
  const taken = new Set<string>();
  for (const [index, { text }] of header.cells) {
    const column = wanted.find((each) => sameName(each, text)) ?? text;
    if (taken.has(column)) throw refuse(header, index, 'repeats the name of another column');
    taken.add(column);
    columns.set(index, column);
  }

  const records = rows.slice(at + 1).map((row) => {
    // A data frame's row labels come first, and have no header.
    const stray = [...row.cells.keys()].find((index) => index > 0 && !columns.has(index));
    if (stray) throw refuse(row, stray, `has no header; a value with "${delimiter}" in it needs quotes`);
    const fields = Array.from(columns, ([index, column]) => [column, row.cells.get(index)?.text ?? '']);
    return { number: row.number, row: Object.fromEntries(fields) };
  });
  return new Table({ name, columns: [...taken], records, hasCommaDelimiter: delimiter === ',' });
}

function namedIn(row: GridRow, wanted: readonly string[]): string[] {
  return wanted.filter((column) => textsOf(row).some((text) => sameName(column, text)));
}

function textsOf({ cells }: GridRow): string[] {
  return Array.from(cells.values(), ({ text }) => text);
}
