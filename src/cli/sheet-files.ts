import { DrayError, type Fault } from '../base/errors.js';
import type { InputFile } from '../formats/sheets/choose-sheets.js';
import type { SheetRequest } from '../formats/sheets/index.js';

/** The flags that bear on how sheets are read. */
export interface SheetFlags {
  readonly model: string;
  readonly rounding?: string | undefined;
  readonly mode?: string;
  readonly map?: string;
  readonly osrm?: object;
  readonly server?: string;
}

export async function loadSheets(
  orders: InputFile,
  fleet: InputFile | undefined,
  { model, rounding, mode = 'optimise', map, osrm, server }: SheetFlags,
  onWarning: (warning: Fault) => void,
): Promise<SheetRequest> {
  const faults = [
    model !== 'routing' && { path: '--model', message: 'must be routing for a spreadsheet' },
    rounding !== undefined && { path: '--rounding', message: 'is only for routing benchmark files' },
    mode !== 'optimise' && { path: '--mode', message: 'must be optimise for a spreadsheet, which holds no plan' },
  ].filter((fault) => fault !== false);
  if (faults.length > 0) throw new DrayError('invalid', faults);
  const { readSheets } = await import('../formats/sheets/index.js');
  const local = map === undefined && !osrm ? 'estimates' : 'roads';
  return readSheets(orders, fleet, { travel: server ? 'server' : local, onWarning });
}
