import type { GridRow } from './grid.js';
import type { Measure } from './measures.js';
import { PeriodReader, type Period } from './periods.js';
import { PlaceColumns, type Site } from './places.js';
import { quantityReader } from './quantities.js';
import { idReader, recordsOf, skillsIn } from './records.js';
import type { Sheet } from './sheet.js';

/** Columns that mean nothing to the search, but are carried into the plan for the driver. */
const DETAILS = ['Name', 'Address', 'Notes'] as const;

export interface Visit {
  readonly site: Site;
  /** In minutes. */
  readonly service: number;
  readonly windows: readonly Period[];
  readonly details: Readonly<Record<string, string | undefined>>;
}

export interface Order {
  readonly id: string;
  readonly row: GridRow;
  /** Without one, the order is on board from the start of the shift. */
  readonly pickup: Visit | undefined;
  readonly delivery: Visit;
  /** By measure. */
  readonly loads: readonly number[];
  readonly skills: readonly string[];
}

/** Rows with faults, which the sheet's review then holds, may be missing or incomplete. */
export function readOrders(sheet: Sheet, measures: readonly Measure[]): Order[] {
  const idColumn = sheet.require('ID', 'Order number', 'Stop number', 'Name');
  const idOf = idReader(sheet, idColumn);
  const [place, pickupPlace] = [PlaceColumns.required(sheet), PlaceColumns.optional(sheet, 'Pickup')];
  const periods = new PeriodReader(sheet);
  const [windows, pickupWindows] = [periods.of('Window', true), periods.of('Pickup window', false)];
  const [service, pickupService] = (['Service', 'Pickup service'] as const).map((title) =>
    quantityReader(sheet, sheet.column(title), 'duration', 'min'),
  );
  const [skills, pickupAddress] = [sheet.column('Skills'), sheet.column('Pickup address')];
  const detailColumns = DETAILS.map((title) => [title, sheet.column(title)] as const).filter(
    ([, it]) => it !== idColumn,
  );

  const pickupOf = (row: GridRow, details: Visit['details']): Visit | undefined => {
    const visit = { service: pickupService(row) ?? 0, windows: pickupWindows(row) };
    if (!pickupPlace.isIn(row) && (visit.service > 0 || visit.windows.length > 0)) {
      sheet.error({ row, column: pickupPlace.latitude }, 'needs a pickup place, since the row has a time for a pickup');
    }
    if (!pickupPlace.isIn(row) && sheet.has(row, pickupAddress)) {
      sheet.warn({ row, column: pickupAddress }, 'is ignored, because the row has no coordinates for its pickup');
    }
    const site = pickupPlace.isIn(row) ? pickupPlace.read(row) : undefined;
    return site && { ...visit, site, details: { ...details, Address: sheet.text(row, pickupAddress) } };
  };
  return recordsOf(sheet, { id: idColumn, latitude: place.latitude }).flatMap((row) => {
    const id = idOf(row);
    const site = place.read(row);
    const details = Object.fromEntries(detailColumns.map(([title, column]) => [title, sheet.text(row, column)]));
    const loads = measures.map(({ load }) => load(row) ?? 0);
    const visit = { service: service(row) ?? 0, windows: windows(row), details };
    const order = { id, row, loads, skills: skillsIn(sheet, row, skills), pickup: pickupOf(row, details) };
    return site ? { ...order, delivery: { ...visit, site } } : [];
  });
}
