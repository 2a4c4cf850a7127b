import { DrayError, type Fault } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { showValue } from '../../schema/trail.js';
import type { InputFile } from './choose-sheets.js';
import { readFleet, type VehicleGroup } from './fleet.js';
import { matchMeasures, type Measure } from './measures.js';
import { openSheets, type Sheets } from './open-sheets.js';
import { readOrders, type Order } from './orders.js';
import { SheetReview } from './sheet-review.js';
import type { Sheet } from './sheet.js';
import { refuseStrayDates, Timeline } from './timeline.js';
import { findUnit } from './units.js';

/** Where legs will come from. A server may or may not have roads. */
export type Travel = 'roads' | 'estimates' | 'server';

export interface SheetOptions {
  readonly travel: Travel;
  /** Called even if errors follow, since a column that is ignored often explains them. */
  readonly onWarning: (warning: Fault) => void;
}

/** All that the two sheets say. */
export interface Day {
  readonly sheets: Sheets;
  readonly orders: readonly Order[];
  readonly fleet: readonly VehicleGroup[];
  readonly measures: readonly Measure[];
  readonly timeline: Timeline;
  readonly isInMiles: boolean;
}

/** Without `fleetFile`, the fleet is another sheet of the same workbook. */
export async function readDay(file: InputFile, fleetFile: InputFile | undefined, options: SheetOptions): Promise<Day> {
  const review = new SheetReview();
  const sheets = await openSheets(file, fleetFile, review);
  const measures = matchMeasures(sheets.orders, sheets.fleet);
  const orders = readOrders(sheets.orders, measures);
  const fleet = readFleet(sheets.fleet, measures).map((group) =>
    options.travel === 'roads' ? { ...group, speed: undefined } : group,
  );
  const windows = orders.flatMap(({ pickup, delivery }) => [...(pickup?.windows ?? []), ...delivery.windows]);
  const shifts = fleet.map(({ shift }) => shift);
  refuseStrayDates([
    [sheets.orders, windows],
    [sheets.fleet, shifts.filter((shift) => shift !== undefined)],
  ]);
  for (const sheet of Object.values(sheets)) sheet.warnOfUnusedColumns();
  warnOfIdleColumns(sheets.fleet, fleet, options.travel);
  if (review.list('error').length === 0) {
    if (fleet.length === 0) sheets.fleet.error({}, 'has no vehicles, as every count is 0');
    warnOfOversights(sheets, orders, fleet);
  }
  review.list('warning').forEach(options.onWarning);
  const errors = review.list('error');
  if (errors.length > 0) throw new DrayError('invalid', errors);

  const isInMiles = sheets.fleet.columns.some(
    ({ meaning }) =>
      meaning?.title === 'Cost per mile' || /^(mi|mph)$/.test(findUnit(meaning?.unit ?? '')?.symbol ?? ''),
  );
  return { sheets, orders, fleet, measures, timeline: new Timeline(shifts, windows), isInMiles };
}

function warnOfIdleColumns(sheet: Sheet, fleet: readonly VehicleGroup[], travel: Travel): void {
  const [speed, profile] = [sheet.column('Speed'), sheet.column('Profile')];
  if (travel === 'roads' && speed && sheet.cellsOf(speed).length > 0) {
    sheet.warn({ column: speed }, 'is not used, because the roads give the driving times');
  }
  if (travel === 'estimates' && fleet.some((group) => group.profile)) {
    sheet.warn({ column: profile }, 'is not used, because there is no road map');
  } else if (fleet.some((group) => group.profile && group.speed)) {
    sheet.warn({ column: profile }, 'is not used on a server for the rows that have a speed');
  }
}

function warnOfOversights(sheets: Sheets, orders: readonly Order[], fleet: readonly VehicleGroup[]): void {
  const known = new Set(fleet.flatMap(({ skills }) => skills));
  const column = sheets.orders.column('Skills');
  for (const { row, skills } of orders) {
    for (const skill of skills.filter((it) => !known.has(it))) {
      const advice = known.size > 0 ? `; ${suggest(skill, [...known].slice(0, 50))}` : '';
      sheets.orders.warn({ row, column }, `needs ${showValue(skill)}, which no vehicle has${advice}`);
    }
  }
  for (const { row, costs } of fleet) {
    if (costs.perKm > 0 || costs.perMinute > 0) continue;
    sheets.fleet.warn({ row }, 'has no cost for distance or time, so nothing keeps its routes short');
  }
}
