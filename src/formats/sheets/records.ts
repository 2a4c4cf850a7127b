import { counted } from '../../models/wording.js';
import type { GridRow } from './grid.js';
import type { Column, Sheet } from './sheet.js';

const TOTAL = /^((grand |sub)?totals?|sum)\b/i;

/** The rows that each stand for an order or a vehicle. `latitude` is a column that all of those fill in. */
export function recordsOf(sheet: Sheet, latitude: Column | undefined): GridRow[] {
  const rows = sheet.rows.filter((row) => !repeatsHeader(sheet, row));
  const isUniform = rows.every(({ width }) => width === rows[0].width);
  const records = rows.filter((row) => !isTotal(sheet, row, latitude) && isAligned(sheet, row, isUniform));
  if (rows.every((row) => !sheet.has(row, latitude) && TOTAL.test(firstText(row)))) {
    sheet.error({}, 'has no rows below its header');
  }
  const hidden = records.filter(({ isHidden }) => isHidden);
  if (hidden.length > 0)
    sheet.warn({ row: hidden[0] }, `is hidden, but is read; the sheet has ${counted(hidden.length, 'such row')}`);
  warnOfHeadlessColumns(sheet, records);
  return records;
}

/** As where two exports were pasted together. */
function repeatsHeader({ columns }: Sheet, { cells }: GridRow): boolean {
  return columns.every(({ index, header }) => cells.get(index)?.text === header);
}

function firstText({ cells }: GridRow): string {
  const [first] = cells.values();
  return first.text;
}

function isTotal(sheet: Sheet, row: GridRow, latitude: Column | undefined): boolean {
  if (sheet.has(row, latitude) || !TOTAL.test(firstText(row))) return false;
  sheet.warn({ row }, 'is taken for a row of totals, and is ignored');
  return true;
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
  const holdsRows = (text: string): boolean => text.includes('\n') && text.split(delimiter).length >= expected;
  if (![...row.cells.values()].some(({ text }) => holdsRows(text))) return true;
  sheet.error({ row }, 'has a quote that is not closed until a later row; within quotes, write a quote as ""');
  return false;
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
    const earlier = rows.get(id);
    if (earlier) sheet.error({ row, column }, `must differ from the id in row ${earlier.number}`, id);
    else rows.set(id, row);
    return id;
  };
}

/** Reads a list of skills. Case does not matter. */
export function skillsIn(sheet: Sheet, row: GridRow, column: Column | undefined): string[] {
  const skills = (sheet.text(row, column) ?? '')
    .normalize()
    .toLowerCase()
    .split(/[,;|\n]/);
  return [...new Set(skills.map((skill) => skill.trim()).filter(Boolean))].sort();
}
