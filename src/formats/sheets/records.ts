import { counted } from '../../models/wording.js';
import { TWO_COORDINATES, withoutAsides, type KeyColumns } from './asides.js';
import type { GridRow } from './grid.js';
import type { Column, Sheet } from './sheet.js';

const SHORTENED_NUMBER = /^\d([.,]\d+)?E\+\d\d$/;

/** The rows that each stand for an order or a vehicle. */
export function recordsOf(sheet: Sheet, keys: KeyColumns): GridRow[] {
  const rows = withoutAsides(sheet, keys);
  if (rows.length === 0) sheet.error({}, 'has no rows below its header');
  const isUniform = rows.every(({ width }) => width === rows[0].width);
  const records = rows.filter((row) => isAligned(sheet, row, isUniform));
  const hidden = records.filter(({ isHidden }) => isHidden);
  if (hidden.length > 0) {
    sheet.warn({ row: hidden[0] }, `is hidden, but is read; the sheet has ${counted(hidden.length, 'such row')}`);
  }
  warnOfShortRows(sheet, records);
  warnOfHeadlessColumns(sheet, records);
  return records;
}

/** In a text file, a stray delimiter moves cells into the wrong columns, and a stray quote swallows rows. */
function isAligned(sheet: Sheet, row: GridRow, isUniform: boolean): boolean {
  const { delimiter } = sheet.grid;
  const [width = 0, expected = 0] = [row.width, sheet.header.width];
  if (delimiter === undefined) return true;
  if (width > expected && (!isUniform || [...row.cells.keys()].some((index) => index >= expected))) {
    const advice = `put quotes round any value that holds ${JSON.stringify(delimiter)}`;
    sheet.error({ row }, `has ${width} cells, where the header has ${expected}; ${advice}`);
    return false;
  }
  const holdsRows = (text: string): boolean =>
    text.includes('\n') && text.split(delimiter).length >= expected && TWO_COORDINATES.test(text);
  if (![...row.cells.values()].some(({ text }) => holdsRows(text))) return true;
  sheet.error({ row }, 'has a quote that is not closed until a later row; within quotes, write a quote as ""');
  return false;
}

/** Some people leave off the empty cells at the end. Where the other rows have them, a cell was more likely lost. */
function warnOfShortRows(sheet: Sheet, rows: readonly GridRow[]): void {
  const expected = sheet.header.width ?? 0;
  const short = rows.filter(({ width = 0 }) => width < expected);
  if (short.length * 2 > rows.length) return;
  for (const row of short) {
    sheet.warn({ row }, `has ${row.width} cells, where the header has ${expected}; the last are taken to be empty`);
  }
}

function warnOfHeadlessColumns(sheet: Sheet, rows: readonly GridRow[]): void {
  const seen = new Set(sheet.header.cells.keys());
  for (const { cells } of rows) {
    for (const index of cells.keys()) {
      if (!seen.has(index))
        sheet.warn({ column: { index, header: '', meaning: undefined } }, 'has no header, and is ignored');
      seen.add(index);
    }
  }
}

/** Reads each row's id, which no other may have. */
export function idReader(sheet: Sheet, column: Column | undefined): (row: GridRow) => string {
  const rows = new Map<string, GridRow>();
  return (row) => {
    if (column && !sheet.has(row, column)) sheet.error({ row, column }, 'is empty, but each row needs an id');
    const id = sheet.text(row, column);
    if (id === undefined) return '';
    if (SHORTENED_NUMBER.test(id)) {
      sheet.warn({ row, column }, 'looks like a long number that Excel has rounded; format the column as text', id);
    }
    const earlier = rows.get(id);
    if (earlier) sheet.error({ row, column }, `must differ from the id in row ${earlier.number}`, id);
    else rows.set(id, row);
    return id;
  };
}

/** Reads a list of skills. Case does not matter. */
export function skillsIn(sheet: Sheet, row: GridRow, column: Column | undefined): string[] {
  const skills = (sheet.text(row, column) ?? '')
    .normalize('NFKC')
    .toLowerCase()
    .split(/[,;|\n]/);
  return [...new Set(skills.map((skill) => skill.trim().replaceAll(/\s+/g, ' ')).filter(Boolean))].sort();
}
