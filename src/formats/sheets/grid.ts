import type { DrayError } from '../../base/errors.js';
import { fileError } from '../text.js';

/** Twice the usual limit on tasks. */
export const MAX_ROWS = 200_000;
export const MAX_COLUMNS = 1000;
export const MAX_CELLS = 4_000_000;

export interface Cell {
  /** Never empty. A workbook's dates and times are spelt out here, as `2026-04-03 9:00:00`. */
  readonly text: string;
  /** Set where a workbook holds a number, which no decimal mark can then put in doubt. */
  readonly number?: number;
  /** Why the cell has no value. It matters only in a column that is read. */
  readonly fault?: string;
}

export interface GridRow {
  /** From 1, as a spreadsheet shows it. */
  readonly number: number;
  /** By column, from 0. */
  readonly cells: Map<number, Cell>;
  /** In a text file: how many cells the row has, empty ones included. */
  readonly width?: number;
  readonly isHidden?: boolean;
}

/** The rows of one sheet that are not empty, before it is known what they mean. */
export interface Grid {
  /** The file, and the sheet if it is a workbook. */
  readonly name: string;
  readonly rows: readonly GridRow[];
  /** In a text file: what separates the cells. */
  readonly delimiter?: string;
}

/** Without the blanks and the invisible marks that come along when text is pasted. */
export function textCell(text: string): Cell | undefined {
  const bare = text.replaceAll(/[\u200b\u200e\u200f\u202a-\u202e\ufeff]/g, '').trim();
  return bare === '' ? undefined : { text: bare };
}

/** A, B, … Z, AA, … */
export function columnLetters(index: number): string {
  return `${index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : ''}${String.fromCharCode(65 + (index % 26))}`;
}

export function sizeError(name: string): DrayError {
  return fileError(
    name,
    `is past the limit on a sheet, ${MAX_ROWS} rows, ${MAX_COLUMNS} columns or ${MAX_CELLS} cells`,
    undefined,
    'exhausted',
  );
}
