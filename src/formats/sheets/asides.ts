// Rows below the header that are no order or vehicle. None is skipped in silence, since it might be one after all.
import type { GridRow } from './grid.js';
import { smallNumber } from './numbers.js';
import type { Column, Sheet } from './sheet.js';

const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|somme|totale|totaal)\b|\b(sub)?totals?:?$/i;
/** What a row has and an address has not. */
export const TWO_COORDINATES = /\d[.,]\d+"?[,;\t|] *"?-?\d+[.,]\d/;
const FIGURE = /^[\p{Sc}\d\s.,:'’-]+$/u;

/** The columns that every order or vehicle fills in. */
export interface KeyColumns {
  readonly id: Column | undefined;
  readonly latitude: Column | undefined;
}

export function withoutAsides(sheet: Sheet, keys: KeyColumns): GridRow[] {
  const rows = sheet.rows.filter((row) => !repeatsHeader(sheet, row));
  return withoutRemarks(sheet, withoutTotals(sheet, rows, keys), keys);
}

/** As where two exports were pasted together. */
function repeatsHeader({ header }: Sheet, { cells }: GridRow): boolean {
  return [...header.cells].every(([index, { text }]) => cells.get(index)?.text === text);
}

/** A customer may be called Total, so the row must also have no latitude, or the sum of the others. */
function withoutTotals(sheet: Sheet, rows: readonly GridRow[], { id, latitude }: KeyColumns): GridRow[] {
  let sum = 0;
  return rows.filter((row) => {
    const cells = [...row.cells.values()];
    const isBareSums =
      id !== undefined && !sheet.has(row, id) && cells.every(({ text, fault }) => fault ?? FIGURE.test(text));
    const cell = latitude && row.cells.get(latitude.index);
    const degrees = smallNumber(cell?.text ?? '') ?? 0;
    const isSum = sum !== 0 && Math.abs(degrees - sum) < 1e-6;
    const isTotal = TOTAL.test(cells[0].text) ? cell === undefined || isSum : cell === undefined && isBareSums;
    if (isTotal) sheet.warn({ row }, 'is taken for a row of totals, and is ignored');
    else sum += degrees;
    return !isTotal;
  });
}

/** A heading or a footer is a lone cell of several words. Where ids are like that too, it must be set apart at the end. */
function withoutRemarks(sheet: Sheet, rows: readonly GridRow[], { id }: KeyColumns): GridRow[] {
  const isPhrase = (text = ''): boolean => /\p{L}/u.test(text) && /\S\s+\S/.test(text);
  const full = rows.filter(({ cells }) => cells.size > 1);
  const idsArePhrases = id === undefined || full.some(({ cells }) => isPhrase(cells.get(id.index)?.text));
  const footerStart = (full.at(-1)?.number ?? Infinity) + 2;
  return rows.filter((row) => {
    const [{ text }] = row.cells.values();
    // A line that was saved with another delimiter is a lone cell too.
    const isRemark = row.cells.size === 1 && isPhrase(text) && !TWO_COORDINATES.test(text);
    if (!isRemark || (idsArePhrases && row.number < footerStart)) return true;
    sheet.warn({ row }, 'is taken for a remark, and is ignored', text);
    return false;
  });
}
