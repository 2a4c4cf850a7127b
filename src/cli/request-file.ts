import { type Command } from 'commander';
import { DrayError, type Fault } from '../base/errors.js';
import { readInput } from '../base/read-input.js';
import { ROUNDINGS } from '../formats/benchmarks/instance.js';
import type { ReadOptions } from '../formats/request.js';
import type { SheetRequest } from '../formats/sheets/index.js';
import { isSheetFile } from '../formats/sheets/signature.js';
import type { ModelKind, ModelRequest } from '../models/model.js';
import type { DottedFlags } from './dotted-flags.js';
import { flag, wholeNumber } from './flags.js';
import { loadSheets } from './sheet-files.js';

export interface RequestFlags extends ReadOptions {
  readonly model?: string;
  readonly fleet?: string;
}

export interface LoadedRequest {
  readonly model: ModelKind;
  readonly request: ModelRequest;
  /** Set if the request was made from spreadsheets. */
  readonly sheets?: SheetRequest;
  /** Puts the model's faults in the terms of the user's files. */
  readonly retell?: (faults: readonly Fault[]) => readonly Fault[];
}

/** Gives a command its file, and the flags that say how to read it. */
export function takingRequestFile(command: Command, dotted: DottedFlags): Command {
  return command
    .argument(
      '[file]',
      'a request or model as JSON, text format or binary, stops-and-vehicles JSON, orders as CSV or .xlsx, or a benchmark file such as VRPLIB; stdin by default',
    )
    .addOption(flag('--fleet <file>', 'the vehicles for a sheet of orders, as CSV or .xlsx'))
    .addOption(flag('--model <kind>', 'the kind of model, such as matrix, tsp or cvrptw; by default routing, or stops'))
    .addOption(flag('--rounding <rule>', "how a benchmark file's distances are rounded").choices(ROUNDINGS))
    .addOption(flag('--max-nesting <n>', 'deepest nesting of JSON or text format').argParser(wholeNumber(1, 1000)))
    .addHelpText('after', () => dotted.help(command.opts().model));
}

/** `onWarning` hears of what is doubtful in the files themselves, even if an error follows. */
export async function loadRequest(
  file: string,
  flags: RequestFlags,
  dotted: DottedFlags,
  onWarning: (warning: Fault) => void,
): Promise<LoadedRequest> {
  const { rounding, maxNesting } = flags;
  const [{ findModel }, { readRequest }, { readMessage }, { codePageWarning }, { loadStops }] = await Promise.all([
    import('../models/registry.js'),
    import('../formats/request.js'),
    import('../formats/message.js'),
    import('../formats/text.js'),
    import('./stops/request.js'),
  ]);
  const model = findModel(flags.model ?? 'routing');
  if (file === '-' && flags.fleet === '-') {
    throw new DrayError('invalid', [{ path: '--fleet', message: 'cannot be stdin when the orders are' }]);
  }
  const input = await readInput(file);
  const fleet = flags.fleet === undefined ? undefined : await readInput(flags.fleet);
  for (const { bytes, name } of fleet ? [input, fleet] : [input]) {
    const warning = codePageWarning(bytes, name);
    if (warning) onWarning(warning);
  }
  const { bytes, name } = input;
  const isSheet = fleet !== undefined || isSheetFile(bytes, name);
  const stops = isSheet ? undefined : loadStops(input, flags, dotted, onWarning);
  if (!stops) dotted.refuseStopsOptions();
  if (isSheet) {
    const sheets = await loadSheets(input, fleet, { ...flags, model: model.name }, onWarning);
    return { model, request: sheets.request, sheets, retell: (faults) => sheets.retelling.faults(faults) };
  }
  if (!stops && model.name === 'routing') return { model, request: readRequest(bytes, name, { rounding, maxNesting }) };
  if (rounding)
    throw new DrayError('invalid', [{ path: '--rounding', message: 'is only for routing benchmark files' }]);
  return stops ?? { model, request: readMessage(model.request, bytes, name, maxNesting) };
}

/** Does the work, and words any failure in the terms of the user's files. */
export async function inFileTerms<T>({ retell }: LoadedRequest, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (retell === undefined || !(error instanceof DrayError) || error.code === 'internal') throw error;
    throw new DrayError(error.code, retell(error.faults));
  }
}
