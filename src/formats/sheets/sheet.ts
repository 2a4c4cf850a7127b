import { nearest } from '../../base/suggest.js';
import { showValue } from '../../schema/trail.js';
import { fileError } from '../text.js';
import { findHeader, unitsIn, withUnit } from './find-header.js';
import { columnLetters, MAX_COLUMNS, sizeError, type Cell, type Grid, type GridRow } from './grid.js';
import { isPlaceholder } from './placeholders.js';
import type { SheetReview } from './sheet-review.js';
import { isLabel, meaningOf, titlesOf, type Meaning, type Role, type Title } from './vocabulary.js';

export interface Column {
  readonly index: number;
  /** As it was typed, with any unit from the row below. */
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
  /** For a column that is passed over, the one that is read in its place. */
  private readonly rivals = new Map<Column, Column>();
  private readonly said = new Set<string>();

  constructor(
    readonly grid: Grid,
    readonly role: Role,
    private readonly review: SheetReview,
  ) {
    const { index, score } = findHeader(grid.rows, role);
    if (grid.rows.length === 0) throw fileError(grid.name, 'is empty');
    if (score < 2) throw fileError(grid.name, 'has no header: a row of names such as ID, Latitude and Longitude');
    this.header = grid.rows[index];
    if (this.header.cells.size > MAX_COLUMNS) throw sizeError(grid.name);
    const units = unitsIn(grid.rows[index + 1]);
    this.rows = grid.rows.slice(index + (units ? 2 : 1));
    this.columns = Array.from(this.header.cells, ([at, { text }]) => {
      const header = withUnit(text, units?.get(at));
      return { index: at, header, meaning: meaningOf(header, role) };
    });
  }

  /** The first of these that the sheet has. */
  column(...titles: Title[]): Column | undefined {
    const title = titles.find((it) => this.columns.some(({ meaning }) => meaning?.title === it));
    const chosen = title && this.numbered(title).get(1);
    for (const column of this.columns) {
      if (chosen && column.meaning && titles.includes(column.meaning.title)) this.rivals.set(column, chosen);
    }
    return chosen;
  }

  /** The columns of one title, by their ordinals. */
  numbered(title: Title): Map<number, Column> {
    const found = new Map<number, Column>();
    for (const column of this.columns) {
      if (column.meaning?.title !== title) continue;
      const twin = found.get(column.meaning.ordinal);
      if (twin && isLabel(title)) continue;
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
    this.error({ column }, `means the same as ${nameOf(twin)}; rename or remove one of them`);
  }

  has(row: GridRow, column: Column | undefined): boolean {
    return this.cell(row, column) !== undefined;
  }

  /** Undefined if the cell is empty, or if it is refused, which is then noted. */
  read<T>(row: GridRow, column: Column | undefined, parse: Parser<T>): T | undefined {
    const cell = this.cell(row, column);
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
  cellsOf(column: Column): Cell[] {
    return this.rows.flatMap((row) => this.cell(row, column) ?? []);
  }

  private cell(row: GridRow, column: Column | undefined): Cell | undefined {
    const cell = column && row.cells.get(column.index);
    return cell && !isPlaceholder(cell, column.meaning, this.role) ? cell : undefined;
  }

  warnOfUnusedColumns(): void {
    for (const column of this.columns) {
      if (this.taken.has(column)) continue;
      const rival = this.rivals.get(column);
      const like = nearest(column.header.replace(/[([].*/s, ''), titlesOf(this.role));
      const unknown = `is not a known column, and is ignored${like ? `; did you mean "${like}"?` : ''}`;
      this.warn({ column }, rival ? `is ignored, because ${nameOf(rival)} is read in its place` : unknown);
    }
  }

  pathOf({ row, column }: Part): string {
    return [this.grid.name, row && `row ${row.number}`, column && nameOf(column)].filter(Boolean).join(', ');
  }

  /** For what holds of a whole column, however many of its cells show it. */
  warnOnce(column: Column, message: string): void {
    const key = `${column.index} ${message}`;
    if (!this.said.has(key)) this.warn({ column }, message);
    this.said.add(key);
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

export function nameOf({ index, header }: Column): string {
  return `column ${columnLetters(index)}${header ? ` ${showValue(header)}` : ''}`;
}
