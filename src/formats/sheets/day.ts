import { DrayError, type Fault } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { showValue } from '../../schema/trail.js';
import { fileError } from '../text.js';
import { gridOf, type InputFile } from './choose-sheets.js';
import { readFleet, type VehicleGroup } from './fleet.js';
import { matchMeasures, type Measure } from './measures.js';
import { readOrders, type Order } from './orders.js';
import { SheetReview } from './sheet-review.js';
import { Sheet } from './sheet.js';
import { containerOf } from './signature.js';
import { refuseStrayDates, Timeline } from './timeline.js';
import { findUnit } from './units.js';
import type { Role } from './vocabulary.js';

/** Where legs will come from. A server may or may not have roads. */
export type Travel = 'roads' | 'estimates' | 'server';

export interface SheetOptions {
  readonly travel: Travel;
  /** Called even if errors follow, since a column that is ignored often explains them. */
  readonly onWarning: (warning: Fault) => void;
}

/** All that the two sheets say. */
export interface Day {
  readonly sheets: Readonly<Record<Role, Sheet>>;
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

/** If neither can be opened, the error says so of both. */
async function openSheets(
  file: InputFile,
  fleetFile: InputFile | undefined,
  review: SheetReview,
): Promise<Day['sheets']> {
  const open = async (input: InputFile, role: Role): Promise<Sheet> =>
    new Sheet(await gridOf(input, role), role, review);
  if (fleetFile === undefined && containerOf(file.bytes) === undefined) {
    throw fileError(file.name, 'is a sheet of orders, which needs the vehicles too: add --fleet FILE');
  }
  const outcomes = await Promise.allSettled([open(file, 'orders'), open(fleetFile ?? file, 'fleet')]);
  const failures: unknown[] = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? outcome.reason : []));
  const errors = failures.filter((failure) => failure instanceof DrayError);
  if (errors.length < failures.length) throw failures.find((failure) => !(failure instanceof DrayError));
  if (errors.length > 0) {
    throw new DrayError(errors[0].code, [...new Map(errors.map((it) => [it.message, it.faults])).values()].flat());
  }
  const [orders, fleet] = outcomes.map((outcome) => (outcome as PromiseFulfilledResult<Sheet>).value);
  if (fleetFile === undefined && orders.grid.name === fleet.grid.name) {
    throw fileError(orders.grid.name, 'cannot be both the orders and the fleet; add a sheet "Fleet", or --fleet FILE');
  }
  return { orders, fleet };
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

function warnOfOversights(sheets: Day['sheets'], orders: readonly Order[], fleet: readonly VehicleGroup[]): void {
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
