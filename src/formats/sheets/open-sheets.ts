import { DrayError } from '../../base/errors.js';
import { fileError } from '../text.js';
import { gridOf, type InputFile } from './choose-sheets.js';
import type { SheetReview } from './sheet-review.js';
import { Sheet } from './sheet.js';
import { containerOf } from './signature.js';
import type { Role } from './vocabulary.js';

export type Sheets = Readonly<Record<Role, Sheet>>;

/** If neither can be opened, the error says so of both. */
export async function openSheets(
  file: InputFile,
  fleetFile: InputFile | undefined,
  review: SheetReview,
): Promise<Sheets> {
  const open = async (input: InputFile, role: Role): Promise<Sheet> =>
    new Sheet(await gridOf(input, role, fleetFile === undefined), role, review);
  if (fleetFile === undefined && containerOf(file.bytes) === undefined) {
    if (/\.xlsx?$/i.test(file.name)) throw fileError(file.name, 'is not a workbook; save it again as .xlsx or CSV');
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
