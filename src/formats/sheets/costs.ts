import type { GridRow } from './grid.js';
import { moneyReader, type Reader } from './quantities.js';
import type { Sheet } from './sheet.js';
import { KM_PER_MILE } from './units.js';
import type { Title } from './vocabulary.js';

/** For a fleet that prices neither distance nor time: short routes, and little waiting. */
const USUAL_RATES = { perKm: 1, perMinute: 0.5 };

export interface Costs {
  readonly fixed: number;
  readonly perKm: number;
  readonly perMinute: number;
}

export function costReader(sheet: Sheet): (row: GridRow) => Costs {
  let isPriced = false;
  /** `size` is that of the second title's unit, in the first's. */
  const rateReader = (first: Title, second: Title, size: number): Reader<number> => {
    const column = sheet.column(first, second);
    isPriced ||= column !== undefined && sheet.cellsOf(column).length > 0;
    const read = moneyReader(sheet, column);
    return (row) => (read(row) ?? 0) / (column?.meaning?.title === second ? size : 1);
  };
  const fixed = moneyReader(sheet, sheet.column('Fixed cost'));
  const perKm = rateReader('Cost per km', 'Cost per mile', KM_PER_MILE);
  const perMinute = rateReader('Cost per minute', 'Cost per hour', 60);
  return (row) => {
    const costs = { fixed: fixed(row) ?? 0, perKm: perKm(row) ?? 0, perMinute: perMinute(row) ?? 0 };
    return isPriced ? costs : { ...costs, ...USUAL_RATES };
  };
}
