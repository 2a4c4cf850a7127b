import { DEFAULT_MODEL_LIMITS } from '../../models/model.js';
import { showValue } from '../../schema/trail.js';
import { costReader, type Costs } from './costs.js';
import type { GridRow } from './grid.js';
import type { Measure } from './measures.js';
import { PeriodReader, type Period } from './periods.js';
import { PlaceColumns, type Site } from './places.js';
import { amountReader, quantityReader } from './quantities.js';
import { idReader, recordsOf, skillsIn } from './records.js';
import { Refusal, type Column, type Parser, type Sheet } from './sheet.js';

/** The vehicles of one row, which are alike but for their ids. */
export interface VehicleGroup {
  readonly ids: readonly string[];
  readonly row: GridRow;
  readonly start: Site;
  /** Absent if a route ends at its last stop. */
  readonly end: Site | undefined;
  readonly shift: Period | undefined;
  /** By measure; undefined for no limit. */
  readonly capacities: readonly (number | undefined)[];
  readonly maxMinutes: number | undefined;
  readonly maxKm: number | undefined;
  /** In km/h. */
  readonly speed: number | undefined;
  readonly profile: string | undefined;
  readonly costs: Costs;
  readonly skills: readonly string[];
}

const yesOrNo: Parser<boolean> = ({ text }) => {
  if (/^(yes|y|true|1|x)$/i.test(text)) return true;
  return /^(no|n|false|0)$/i.test(text) ? false : new Refusal('must be yes or no');
};

/** Rows with faults, which the sheet's review then holds, may be missing or incomplete. */
export function readFleet(sheet: Sheet, measures: readonly Measure[]): VehicleGroup[] {
  const idColumn = sheet.require('ID', 'Vehicle', 'Driver', 'Type');
  const idsOf = idsReader(sheet, idColumn);
  const [depot, endPlace] = [PlaceColumns.required(sheet), PlaceColumns.optional(sheet, 'End')];
  const shifts = new PeriodReader(sheet).of('Shift', true);
  const maxMinutes = quantityReader(sheet, sheet.column('Max duration'), 'duration');
  const maxKm = quantityReader(sheet, sheet.column('Max distance'), 'distance');
  const [speedColumn, profile, returns, skills] = (['Speed', 'Profile', 'Returns', 'Skills'] as const).map((title) =>
    sheet.column(title),
  );
  const speeds = quantityReader(sheet, speedColumn, 'speed', 'km/h');
  const costsOf = costReader(sheet);

  return recordsOf(sheet, { id: idColumn, latitude: depot.latitude }).flatMap((row) => {
    const ids = idsOf(row);
    const start = depot.read(row);
    const comesBack = sheet.read(row, returns, yesOrNo);
    const end = endPlace.isIn(row) ? endPlace.read(row) : comesBack === false ? undefined : start;
    if (comesBack && start && end && (start.latitude !== end.latitude || start.longitude !== end.longitude)) {
      sheet.warn({ row, column: returns }, 'is ignored, because the row gives another place to end at');
    }
    const [shift, second] = shifts(row);
    if (second) sheet.error(second, 'gives a second shift; a vehicle has one, so add a row for the other');
    if (shift?.start !== undefined && shift.start === shift.end) {
      sheet.error(shift, 'ends as it starts; for a shift of 24 hours, write its end like 6:00+1');
    }
    const speed = speeds(row);
    if (speed !== undefined && speed < 0.1) sheet.error({ row, column: speedColumn }, 'must be at least 0.1 km/h');
    const group = {
      capacities: measures.map(({ capacity }) => capacity(row)),
      maxMinutes: maxMinutes(row),
      maxKm: maxKm(row),
      profile: sheet.text(row, profile),
      costs: costsOf(row),
      skills: skillsIn(sheet, row, skills),
    };
    return start && ids.length > 0 ? { ...group, ids, row, start, end, shift, speed } : [];
  });
}

/** A row with a count of 3 makes `van-1`, `van-2` and `van-3`. */
function idsReader(sheet: Sheet, idColumn: Column | undefined): (row: GridRow) => string[] {
  const column = sheet.column('Count');
  const idOf = idReader(sheet, idColumn);
  const { maxVehicles } = DEFAULT_MODEL_LIMITS;
  const owners = new Map<string, { row: GridRow; id: string }>();
  const counts = amountReader(sheet, column, (value, suffix) => {
    if (suffix !== undefined || !Number.isInteger(value)) return new Refusal('must be a whole number');
    return owners.size + value <= maxVehicles ? value : new Refusal(`takes the fleet past ${maxVehicles} vehicles`);
  });
  return (row) => {
    const [id, count = 1] = [idOf(row), counts(row)];
    const ids = count === 1 ? [id] : Array.from({ length: count }, (_, index) => `${id}-${index + 1}`);
    const clash = ids.find((it) => owners.has(it) && owners.get(it)!.id !== id);
    if (clash !== undefined) {
      sheet.error(
        { row, column: idColumn },
        `names a vehicle ${showValue(clash)}, as row ${owners.get(clash)!.row.number} does`,
      );
    }
    for (const it of ids) owners.set(it, { row, id });
    return ids;
  };
}
