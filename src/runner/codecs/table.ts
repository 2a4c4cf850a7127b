import { suggest } from '../../base/suggest.js';
import { fileError } from '../../formats/text.js';

/** Text by column. An empty cell is `''`. */
export type Row = Readonly<Record<string, string>>;

interface Entry {
  /** As a spreadsheet shows it. */
  readonly number: number;
  readonly row: Row;
}

interface Source {
  readonly name: string;
  readonly columns: readonly string[];
  readonly records: readonly Entry[];
  readonly hasCommaDelimiter: boolean;
}

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** Its mark may set off thousands. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export function sameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

/** The rows of a CSV file, or some of them. */
export class Table {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];

  constructor(
    private readonly source: Source,
    private readonly records: readonly Entry[] = source.records,
  ) {
    this.columns = source.columns;
    this.rows = records.map(({ row }) => row);
  }

  /** The rows that pass a test, or that have these values. */
  filter(test: Row | ((row: Row, index: number) => boolean)): Table {
    const values = Object.entries(test).map(([column, value]) => [this.find(column), value]);
    const passes = typeof test === 'function' ? test : (row: Row) => values.every(([key, value]) => row[key] === value);
    return new Table(
      this.source,
      this.records.filter(({ row }, index) => passes(row, index)),
    );
  }

  texts(column: string): string[] {
    const key = this.find(column);
    return this.rows.map((row) => row[key]);
  }

  /** With decimal points or commas. An empty cell is `fallback`, or else bad input, as is any other text. */
  numbers(column: string, fallback?: number): number[] {
    const key = this.find(column);
    const decimalMark = this.decimalMarkOf(key);
    return this.records.map(({ number, row: { [key]: text } }) => {
      const refuse = (message: string): Error =>
        fileError(`${this.source.name}, row ${number}, column ${JSON.stringify(key)}`, message, text);
      if (text === '' && fallback !== undefined) return fallback;
      const value = NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN;
      if (!Number.isFinite(value)) throw refuse('must be a number, with nothing between its thousands');
      if (!AMBIGUOUS.test(text) || text.at(-4) === decimalMark) return value;
      throw refuse(`is ambiguous; write ${text.replace(/[.,]/, '')} if it is that, or else ${text}0`);
    });
  }

  toJSON(): readonly Row[] {
    return this.rows;
  }

  /** As the whole column shows it. */
  private decimalMarkOf(key: string): string | undefined {
    const { records, hasCommaDelimiter } = this.source;
    const plain = records.map(({ row }) => row[key]).filter((text) => NUMBER.test(text) && !AMBIGUOUS.test(text));
    const marks = ['.', ','].filter((mark) => plain.some((text) => text.includes(mark)));
    if (marks.length === 0 && hasCommaDelimiter) return '.';
    return marks.length === 1 ? marks[0] : undefined;
  }

  private find(column: string): string {
    const { columns } = this;
    const key = columns.includes(column) ? column : columns.find((each) => sameName(each, column));
    if (key !== undefined) return key;
    throw fileError(this.source.name, `has no column ${JSON.stringify(column)}; ${suggest(column, columns)}`);
  }
}
