import { type Command } from 'commander';
import { DrayError, type Fault } from '../base/errors.js';
import { readInput } from '../base/read-input.js';
import { ROUNDINGS } from '../formats/benchmarks/instance.js';
import type { LoadedRequest } from '../formats/model-file.js';
import type { ReadOptions } from '../formats/request.js';
import { toSettings } from '../stops-library/request.js';
import type { DottedFlags } from './dotted-flags.js';
import { flag, wholeNumber } from './flags.js';

export interface RequestFlags extends ReadOptions {
  readonly model?: string;
  readonly fleet?: string;
}

/** Further flags that bear on how sheets are read. */
interface SheetFlags {
  readonly mode?: string;
  readonly map?: string;
  readonly osrm?: object;
  readonly server?: string;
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
  flags: RequestFlags & SheetFlags,
  dotted: DottedFlags,
  onWarning: (warning: Fault) => void,
): Promise<LoadedRequest> {
  const { model, rounding, maxNesting, mode = 'optimise', map, osrm, server } = flags;
  const { readModelFiles } = await import('../formats/model-file.js');
  if (file === '-' && flags.fleet === '-') {
    throw new DrayError('invalid', [{ path: '--fleet', message: 'cannot be stdin when the orders are' }]);
  }
  const files = {
    file: await readInput(file),
    fleet: flags.fleet === undefined ? undefined : await readInput(flags.fleet),
  };
  const local = map === undefined && !osrm ? 'estimates' : 'roads';
  const loaded = await readModelFiles(files, {
    model,
    rounding,
    maxNesting,
    travel: server ? 'server' : local,
    stopsSettings: () => toSettings(dotted.stopsOptions()),
    onWarning,
  });
  if (loaded.model.name !== 'stops') dotted.refuseStopsOptions();
  if (loaded.sheets && mode !== 'optimise') {
    throw new DrayError('invalid', [
      { path: '--mode', message: 'must be optimise for a spreadsheet, which holds no plan' },
    ]);
  }
  return loaded;
}
