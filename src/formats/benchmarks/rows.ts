import type { Line, TextFile } from '../text.js';
import type { Interval } from './instance.js';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DOUBTFUL_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

const commaVerdicts = new WeakMap<TextFile, boolean>();

/** Whether some of a file's numbers can only have a decimal comma, and none has a point. */
function hasDecimalCommas(file: TextFile): boolean {
  if (!commaVerdicts.has(file)) {
    const words = file.lines().flatMap(({ text }) => (/^[\d+-]/.test(text) ? text.split(/[\s;]+/) : []));
    const isProof = (word: string): boolean => word.includes(',') && !DOUBTFUL_COMMA.test(word);
    commaVerdicts.set(file, words.some(isProof) && !words.some((word) => word.includes('.')));
  }
  return commaVerdicts.get(file)!;
}

/** A line of numbers, each of which can be asked for as the kind of thing it should be. */
export class Row {
  readonly values: readonly number[];

  /** `text` is the part of the line that holds the numbers. */
  constructor(
    private readonly file: TextFile,
    readonly line: Line,
    text = line.text,
  ) {
    this.values = text.split(/[\s;]+/).map((word) => {
      const digits = word.replace(/,(?=\d)/, '.');
      if (!DECIMAL.test(digits)) throw this.error('expected a number such as 12 or 12.5, between blanks', word);
      if (DOUBTFUL_COMMA.test(word) && !hasDecimalCommas(file)) {
        const choices = `${word.replace(',', '')} or ${digits}`;
        throw this.error(`the comma may set off thousands or decimals; write ${choices}`, word);
      }
      if (!Number.isFinite(Math.fround(Number(digits)))) throw this.error('the number is too large', word);
      return Number(digits);
    });
  }

  /** Insists on one number for each of the named columns. */
  expectColumns(columns: readonly string[]): this {
    if (this.values.length === columns.length) return this;
    const count = columns.length === 1 ? 'one number' : `${columns.length} numbers`;
    throw this.error(`expected ${count} (${columns.join(', ')})`, this.line.text);
  }

  amount(column: number, what: string): number {
    const value = this.values[column];
    if (value < 0) throw this.error(`${what} must not be negative`, value);
    return value;
  }

  wholeNumber(column: number, what: string, least: number, most = Infinity): number {
    const value = this.values[column];
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    throw this.error(`${what} must be a whole number ${range}`, value);
  }

  /** From this column and the next. */
  interval(column: number): Interval {
    const [start, end] = [this.amount(column, 'the earliest time'), this.values[column + 1]];
    if (end < start) throw this.error(`the latest time must not be before the earliest, ${start}`, end);
    return [start, end];
  }

  error(message: string, value?: string | number): Error {
    return this.file.error(this.line, message, value);
  }
}
