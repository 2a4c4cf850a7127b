import { readFileSync } from 'node:fs';
import { DrayError, describeFault } from '../../../src/base/errors.js';
import { routingItinerary } from '../../../src/formats/results/from-routing.js';
import { readSheets } from '../../../src/formats/sheets/index.js';
import { stream } from '../../support/solve.js';

type Content = string | Uint8Array;

export const sample = (name: string) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url));

/** One van at 0°, 0°, with no limits. */
export const VAN = 'ID,Lat,Lon\nvan,0,0';

/** With a fleet of `null`, the orders are a workbook that holds both sheets. */
export async function read(orders: Content, fleet: Content | null = VAN, warnings: string[] = []) {
  const file = (content: Content, name: string) => ({ bytes: Buffer.from(content as string), name });
  const sheets = await readSheets(file(orders, 'orders'), fleet === null ? undefined : file(fleet, 'fleet'), {
    travel: 'estimates',
    onWarning: (warning) => warnings.push(describeFault(warning)),
  });
  return { ...sheets, model: sheets.request.model!, warnings };
}

/** The errors with which the sheets are refused. */
export async function refusal(...sheets: Parameters<typeof read>) {
  const outcome = await read(...sheets).catch((error: unknown) => error);
  if (outcome instanceof DrayError) return outcome.faults.map(describeFault);
  throw outcome instanceof Error ? outcome : new Error('The sheets were accepted.');
}

/** A sheet with these further columns, and a row near the van for each list of cells. */
export function sheet(header: string, ...rows: string[]) {
  return [`ID,Lat,Lon,${header}`, ...rows.map((cells, index) => `r${index + 1},0.1,0.1,${cells}`)].join('\n');
}

export async function plan(orders: Content, fleet: Content) {
  const { request, model, retelling, annotations } = await read(orders, fleet);
  const updates = await stream({ ...request, options: { maxIterations: 200 } });
  const response = retelling.response(updates.at(-1)!.response);
  return { ...routingItinerary(model, response, annotations), response };
}

/** A tenth of a degree along the equator, by the estimate: 14.455 km. */
export const LEG = ((6371 * Math.PI) / 1800) * 1.3;
/** At this speed such a leg takes half an hour. */
export const SPEED = 2 * LEG;

/** One van at 0°, 0° with that speed, and these further columns. */
export const van = (header: string, cells: string) => `ID,Lat,Lon,Speed (km/h),${header}\nvan,0,0,${SPEED},${cells}`;
