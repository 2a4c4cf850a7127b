import { DrayError, type Fault } from '../base/errors.js';
import type { Setting } from '../gen/dray/stops/v1/stops.js';
import type { ModelKind, ModelRequest } from '../models/model.js';
import { findModel } from '../models/registry.js';
import { readMessage } from './message.js';
import { recogniseFile } from './recognise.js';
import { readRequest, type ReadOptions } from './request.js';
import type { InputFile } from './sheets/choose-sheets.js';
import type { Travel } from './sheets/day.js';
import type { SheetRequest } from './sheets/index.js';
import { isSheetFile } from './sheets/signature.js';
import { readStopsFile } from './stops-file.js';
import { codePageWarning } from './text.js';

export interface ModelFiles {
  readonly file: InputFile;
  /** The vehicles for a sheet of orders. */
  readonly fleet?: InputFile;
}

export interface ModelFileOptions extends ReadOptions {
  /** By default routing, unless the file is plainly for stops, many days, streets or sourcing. */
  readonly model?: string;
  readonly travel: Travel;
  /** Asked for only if the file is for the stops model. */
  readonly stopsSettings?: () => Setting[];
  /** Hears of what is doubtful in the files themselves, even if an error follows. */
  readonly onWarning: (warning: Fault) => void;
}

export interface LoadedRequest {
  readonly model: ModelKind;
  readonly request: ModelRequest;
  /** Set if the request was made from spreadsheets. */
  readonly sheets?: SheetRequest;
  /** Puts the model's faults in the terms of the user's files. */
  readonly retell?: (faults: readonly Fault[]) => readonly Fault[];
}

const NO_ROUNDING: Fault = { path: '--rounding', message: 'is only for benchmark files' };

/** Reads any file that holds a problem, of any model. */
export async function readModelFiles(files: ModelFiles, options: ModelFileOptions): Promise<LoadedRequest> {
  const { file, fleet } = files;
  const model = findModel(options.model ?? 'routing');
  for (const { bytes, name } of fleet ? [file, fleet] : [file]) {
    const warning = codePageWarning(bytes, name);
    if (warning) options.onWarning(warning);
  }
  const { bytes, name } = file;
  if (fleet !== undefined || isSheetFile(bytes, name)) return readSheetFiles(model, files, options);
  const stops = readStopsFile(file, options);
  const found = stops ? undefined : recogniseFile(file, options.model, options);
  if (found?.request) return { model: found.model, request: found.request };
  const kind = options.model === undefined ? (found?.model ?? model) : model;
  if (!stops && kind.name === 'routing') return { model, request: readRequest(bytes, name, options) };
  if (options.rounding) throw new DrayError('invalid', [NO_ROUNDING]);
  return (
    stops ?? { model: kind, request: readMessage(kind.request, bytes, name, options.maxNesting, kind.uploads.Model) }
  );
}

async function readSheetFiles(
  model: ModelKind,
  { file, fleet }: ModelFiles,
  options: ModelFileOptions,
): Promise<LoadedRequest> {
  const faults = [
    model.name !== 'routing' && { path: '--model', message: 'must be routing for a spreadsheet' },
    options.rounding !== undefined && NO_ROUNDING,
  ].filter((fault) => fault !== false);
  if (faults.length > 0) throw new DrayError('invalid', faults);
  const sheets = await (await import('./sheets/index.js')).readSheets(file, fleet, options);
  return { model, request: sheets.request, sheets, retell: (found) => sheets.retelling.faults(found) };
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
