// Readers of the columns that hold amounts. Each gives undefined for a cell that is empty or refused.
import type { GridRow } from './grid.js';
import { amountsOf } from './numbers.js';
import { Refusal, type Column, type Parser, type Sheet } from './sheet.js';
import { findUnit, simplify, symbolsOf, type Unit, type UnitKind } from './units.js';

export type Reader<T> = (row: GridRow) => T | undefined;

const NOTHING: Reader<never> = () => undefined;
const STOPWATCH = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/;
const HOURS_AND_MINUTES = /^(\d+)\s*h(?:ours?|rs?)?\s*([0-5]?\d)\s*(?:m|mins?|minutes?)?$/i;
const CLOCK_UNIT = /^(h?hmm(ss)?|m?mss)$/;
const CURRENCY = /^(\p{Sc}|[A-Z]{3}|eur|usd|gbp|[Ee]uros?|[Dd]ollars?|kr|zł)$/u;

/** In the base unit of the kind. With no unit in the header or the cell, it is `usual`, which is said; or else refused. */
export function quantityReader(
  sheet: Sheet,
  column: Column | undefined,
  kind: UnitKind,
  usual?: string,
): Reader<number> {
  if (column === undefined) return NOTHING;
  const unitText = column.meaning?.unit;
  const unitOf = (text: string): Unit | undefined => {
    const unit = findUnit(kind === 'duration' && simplify(text) === 'm' ? 'min' : text);
    return unit?.kind === kind ? unit : undefined;
  };
  const own = unitText === undefined ? undefined : unitOf(unitText);
  const wrongUnit = `must be in one of ${symbolsOf(kind)}`;
  if (unitText !== undefined && !own && !(kind === 'duration' && CLOCK_UNIT.test(simplify(unitText)))) {
    sheet.error({ column }, wrongUnit, unitText);
    return NOTHING;
  }

  const assumedUnit = (value: number): Unit | undefined => {
    // Less than 1 is more likely to be hours, or Excel's fraction of a day.
    if (usual === undefined || unitText !== undefined || value < 1) return undefined;
    const advice = `add (${usual}) to the header, or another of ${symbolsOf(kind)}`;
    sheet.warnOnce(column, `names no unit, and is read in ${usual}; ${advice}`);
    return findUnit(usual);
  };
  const amounts = amountsOf(sheet, column);
  const parse: Parser<number> = (cell) => {
    const minutes = kind === 'duration' ? clockDuration(cell.text, own?.symbol ?? simplify(unitText ?? '')) : undefined;
    if (minutes !== undefined) return minutes;
    const amount = amounts(cell);
    if (amount instanceof Refusal) return amount;
    if (amount.value === 0 && !amount.suffix) return 0;
    const unit = amount.suffix ? unitOf(amount.suffix) : (own ?? assumedUnit(amount.value));
    if (unit) return amount.value * unit.size;
    return new Refusal(
      amount.suffix ? wrongUnit : `has no unit; add one of ${symbolsOf(kind)} to it, or to the header in brackets`,
    );
  };
  return (row) => sheet.read(row, column, parse);
}

/** The minutes in `1:30` or `1h 30m`. */
function clockDuration(text: string, unit: string): number | Refusal | undefined {
  const [, hours, minutes] = HOURS_AND_MINUTES.exec(text) ?? [];
  if (hours !== undefined) return Number(hours) * 60 + Number(minutes);
  const [, first, second, third] = STOPWATCH.exec(text) ?? [];
  if (first === undefined) return undefined;
  if (third !== undefined) return Number(first) * 60 + Number(second) + Number(third) / 60;
  if (/^m?mss$/.test(unit)) return Number(first) + Number(second) / 60;
  if (unit !== 'min' && unit !== 's') return Number(first) * 60 + Number(second);
  return new Refusal('is ambiguous, as it may be hours and minutes or minutes and seconds; write a number, or h:mm:ss');
}

/** For an amount that may be followed by nothing but what `convert` knows. */
export function amountReader(
  sheet: Sheet,
  column: Column | undefined,
  convert: (value: number, suffix: string | undefined) => number | Refusal,
): Reader<number> {
  if (column === undefined) return NOTHING;
  const amounts = amountsOf(sheet, column);
  return (row) =>
    sheet.read(row, column, (cell) => {
      const amount = amounts(cell);
      return amount instanceof Refusal ? amount : convert(amount.value, amount.suffix);
    });
}

/** Any currency may be named, but none is converted. */
export function moneyReader(sheet: Sheet, column: Column | undefined): Reader<number> {
  const unit = column?.meaning?.unit;
  if (unit && !CURRENCY.test(unit.split('/')[0].trim())) {
    sheet.error({ column }, 'may have only a currency in brackets, such as € or USD', unit);
  }
  return amountReader(sheet, column, (value, suffix) =>
    suffix === undefined || CURRENCY.test(suffix) ? value : new Refusal('must be an amount of money'),
  );
}
