import { suggest } from '../../base/suggest.js';
import { showValue } from '../../schema/trail.js';
import { fileError } from '../text.js';
import { findHeader } from './find-header.js';
import { columnLetters, type Cell, type Grid, type GridRow } from './grid.js';
import type { SheetReview } from './sheet-review.js';
import { meaningOf, titlesOf, type Meaning, type Role, type Title } from './vocabulary.js';

export interface Column {
  readonly index: number;
  /** As it was typed. */
  readonly header: string;
  readonly meaning: Meaning | undefined;
}

/** What a parser gives for a value that it cannot take, with the cause. */
export class Refusal {
  constructor(readonly message: string) {}
}

export type Parser<T> = (cell: Cell) => T | Refusal;

/** A part of a sheet: a cell, a row, a column or, with neither, all of it. */
export interface Part {
  readonly row?: GridRow | undefined;
  readonly column?: Column | undefined;
}

/** A grid whose header has been found. It notes which columns are asked for, so that none is dropped in silence. */
export class Sheet {
  readonly columns: readonly Column[];
  readonly header: GridRow;
  /** Those below the header. */
  readonly rows: readonly GridRow[];
  private readonly taken = new Set<Column>();

  constructor(
    readonly grid: Grid,
    readonly role: Role,
    private readonly review: SheetReview,
  ) {
    const { index, score } = findHeader(grid.rows, role);
    if (grid.rows.length === 0) throw fileError(grid.name, 'is empty');
    if (score < 2) throw fileError(grid.name, 'has no header: a row of names such as ID, Latitude and Longitude');
    this.header = grid.rows[index];
    this.rows = grid.rows.slice(index + 1);
    this.columns = Array.from(this.header.cells, ([at, { text }]) => ({
      index: at,
      header: text,
      meaning: meaningOf(text, role),
    }));
  }

  /** The first of these that the sheet has. */
  column(...titles: Title[]): Column | undefined {
    const title = titles.find((it) => this.columns.some(({ meaning }) => meaning?.title === it));
    return title && this.numbered(title).get(1);
  }

  /** The columns of one title, by their ordinals. */
  numbered(title: Title): Map<number, Column> {
    const found = new Map<number, Column>();
    for (const column of this.columns) {
      if (column.meaning?.title !== title) continue;
      const twin = found.get(column.meaning.ordinal);
      if (twin === undefined) found.set(column.meaning.ordinal, column);
      else if (!this.taken.has(column)) this.refuseTwin(column, twin);
      this.take(column);
    }
    return found;
  }

  require(...titles: Title[]): Column | undefined {
    const column = this.column(...titles);
    if (column === undefined) this.error({ row: this.header }, `the header has no column "${titles[0]}"`);
    return column;
  }

  take(column: Column): void {
    this.taken.add(column);
  }

  refuseTwin(column: Column, twin: Column): void {
    const other = `column ${columnLetters(twin.index)} ${showValue(twin.header)}`;
    this.error({ column }, `means the same as ${other}; rename or remove one of them`);
  }

  has(row: GridRow, column: Column | undefined): boolean {
    return column !== undefined && row.cells.has(column.index);
  }

  /** Undefined if the cell is empty, or if it is refused, which is then noted. */
  read<T>(row: GridRow, column: Column | undefined, parse: Parser<T>): T | undefined {
    const cell = column && row.cells.get(column.index);
    if (cell === undefined) return undefined;
    const value = cell.fault === undefined ? parse(cell) : new Refusal(cell.fault);
    if (!(value instanceof Refusal)) return value;
    this.error({ row, column }, value.message, cell.fault === undefined ? cell.text : undefined);
    return undefined;
  }

  text(row: GridRow, column: Column | undefined): string | undefined {
    return this.read(row, column, ({ text }) => text);
  }

  /** The cells of a column that are not empty. */
  cellsOf({ index }: Column): Cell[] {
    return this.rows.flatMap(({ cells }) => cells.get(index) ?? []);
  }

  warnOfUnusedColumns(): void {
    for (const column of this.columns) {
      if (this.taken.has(column)) continue;
      const advice = column.meaning
        ? 'is ignored, because another column already says that'
        : `is not a known column, and is ignored; ${suggest(column.header.replace(/[([].*/s, ''), titlesOf(this.role))}`;
      this.warn({ column }, advice);
    }
  }

  pathOf({ row, column }: Part): string {
    const header = column?.header ? ` ${showValue(column.header)}` : '';
    const steps = [
      this.grid.name,
      row && `row ${row.number}`,
      column && `column ${columnLetters(column.index)}${header}`,
    ];
    return steps.filter(Boolean).join(', ');
  }

  error(part: Part, message: string, value?: string): void {
    this.note('error', part, message, value);
  }

  warn(part: Part, message: string, value?: string): void {
    this.note('warning', part, message, value);
  }

  private note(severity: 'error' | 'warning', part: Part, message: string, value: string | undefined): void {
    const spot = { sheet: this.grid.name, row: part.row?.number ?? 0, group: this.pathOf({ column: part.column }) };
    const fault = { path: this.pathOf(part), message, ...(value !== undefined && { value: showValue(value) }) };
    this.review.add(severity, spot, fault);
  }
}
