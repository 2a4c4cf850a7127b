import type { Cell } from './grid.js';
import { Refusal, type Column, type Parser, type Sheet } from './sheet.js';
import { isLabel } from './vocabulary.js';

type Mark = '.' | ',';

const LARGEST = 1e12;
/** A number, and then perhaps a unit. Blanks and apostrophes only ever set off thousands. */
const AMOUNT = /^([+-]?(?:\d{1,3}(?:[\s'’]\d{3})+(?:[.,]\d+)?|[\d.,]+(?:e[+-]?\d+)?))\s*([\p{L}\p{Sc}].*)?$/iu;
const LEADING_CURRENCY = /^(\p{Sc})\s*(.*)$/su;
/** Either a thousand and more, or little more than one. */
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const DECIMAL = /^[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const NOT_A_NUMBER = new Refusal('must be a number');

export interface Amount {
  readonly value: number;
  /** Whatever follows the number. */
  readonly suffix: string | undefined;
}

interface Reading {
  readonly value: number;
  readonly decimal?: string | undefined;
  readonly thousands?: string | undefined;
}

interface Marks {
  readonly thousands?: Mark | undefined;
  readonly decimal?: Mark | undefined;
  /** Whether the decimal mark is sure enough to make the other one set off thousands. */
  readonly isShown?: boolean;
}

/** Reads a column's numbers. `1,234` is read only as the numbers about it prove. */
export function amountsOf(sheet: Sheet, column: Column): Parser<Amount> {
  let marks: Marks | undefined;
  return (cell) => {
    const { digits, suffix } = split(cell) ?? {};
    if (cell.number !== undefined) return bounded(cell.number, undefined);
    if (digits === undefined) return NOT_A_NUMBER;
    const mark = DOUBTFUL.exec(digits)?.[1];
    if (mark === undefined) return bounded(plainReading(digits)?.value, suffix);
    marks ??= provenMarks(sheet, column);
    const [whole, fraction] = [digits.replace(mark, ''), digits.replace(mark, '.')];
    if (mark === marks.thousands) return bounded(Number(whole), suffix);
    if (mark === marks.decimal) return bounded(Number(fraction), suffix);
    if (marks.decimal !== undefined && marks.isShown) {
      sheet.warnOnce(
        column,
        `is read with "${mark}" between thousands, as the sheet has "${marks.decimal}" before decimals`,
      );
      return bounded(Number(whole), suffix);
    }
    const meanings = `"${mark}" may set off thousands or decimals`;
    return new Refusal(`is ambiguous, as ${meanings}; write ${whole} for the one, or ${digits}0 for the other`);
  };
}

/** A number that cannot reach a thousand, so that either mark is the decimal one. */
export function smallNumber(text: string): number | undefined {
  return DECIMAL.test(text) ? Number(text.replace(',', '.')) : undefined;
}

/** East Asian keyboards type digits and signs in forms of their own. */
export function halfWidth(text: string): string {
  return text.replaceAll(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
}

function bounded(value: number | undefined, suffix: string | undefined): Amount | Refusal {
  if (value === undefined) return NOT_A_NUMBER;
  if (value < 0) return new Refusal('must not be negative');
  return value <= LARGEST ? { value: value + 0, suffix } : new Refusal('is too large');
}

function split({ text, number }: Cell): { digits: string; suffix: string | undefined } | undefined {
  if (number !== undefined || text.length > 64) return undefined;
  const [, digits, suffix] = AMOUNT.exec(halfWidth(text).replace('−', '-').replace(LEADING_CURRENCY, '$2$1')) ?? [];
  if (digits === undefined) return undefined;
  return { digits: digits.replaceAll(/[\s'’]/g, ''), suffix };
}

/** For digits that are not doubtful. */
function plainReading(digits: string): Reading | undefined {
  const plain = DECIMAL.exec(digits);
  if (plain) return { value: Number(digits.replace(',', '.')), decimal: plain[1] ?? plain[2] };
  const [, thousands, decimal] = GROUPED.exec(digits) ?? [];
  if (thousands === undefined) return undefined;
  return { value: Number(digits.replaceAll(thousands, '').replace(',', '.')), decimal, thousands };
}

/** A mark sets off thousands if this column shows it doing so. It is decimal if the sheet shows it, and no other, as that. */
function provenMarks(sheet: Sheet, column: Column): Marks {
  const own = readingsOf(sheet, column);
  const thousands = soleMark(own.map((reading) => reading.thousands));
  const ownDecimal = soleMark(own.map((reading) => reading.decimal));
  if (thousands !== ownDecimal) return { thousands, decimal: ownDecimal, isShown: true };
  if (thousands) return {};

  // Coordinates are often pasted in with points, whatever the sheet's own way. Semicolons suggest that it is commas.
  const { delimiter } = sheet.grid;
  const marksIn = (columns: readonly Column[]): string[] =>
    columns.flatMap((other) => readingsOf(sheet, other).flatMap(({ decimal }) => decimal ?? []));
  const witnesses = sheet.columns.filter(
    ({ meaning }) => !meaning || !(isLabel(meaning.title) || meaning.title === 'Date'),
  );
  const inCoordinates = marksIn(witnesses.filter(isCoordinate));
  const shown = [...marksIn(witnesses.filter((it) => !isCoordinate(it))), ...inCoordinates.filter((it) => it === ',')];
  const hasPoints = delimiter !== ';' && inCoordinates.includes('.');
  if (shown.length > 0) return { decimal: soleMark(hasPoints ? [...shown, '.'] : shown), isShown: true };
  return { decimal: hasPoints || delimiter === ',' ? '.' : undefined };
}

function readingsOf(sheet: Sheet, column: Column): Reading[] {
  return sheet.cellsOf(column).flatMap((cell) => {
    const digits = split(cell)?.digits;
    return (digits !== undefined && (isCoordinate(column) || !DOUBTFUL.test(digits)) && plainReading(digits)) || [];
  });
}

function isCoordinate({ meaning }: Column): boolean {
  return meaning?.title.endsWith('itude') ?? false;
}

function soleMark(marks: readonly (string | undefined)[]): Mark | undefined {
  const found = (['.', ','] as const).filter((mark) => marks.includes(mark));
  return found.length === 1 ? found[0] : undefined;
}
