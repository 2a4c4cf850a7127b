import type { Fault } from '../base/errors.js';
import type { SolveRequest } from '../gen/dray/stops/v1/stops.js';
import { DEFAULT_MODEL_LIMITS } from '../models/model.js';
import { Scanner } from '../models/stops/input/text/scanner.js';
import { stops } from '../models/stops/kind.js';
import { readMessage } from './message.js';
import type { InputFile } from './sheets/choose-sheets.js';
import { decodeText } from './text.js';

interface StopsFileOptions {
  readonly model?: string;
  readonly maxNesting?: number;
  readonly stopsSettings?: () => SolveRequest['settings'];
  readonly onWarning: (warning: Fault) => void;
}

/** Top-level fields that no other model has. Any one will do, so that a misspelt `stops` is reported as that. */
const SIGNS = ['stops', 'defaults', 'alternate_stops', 'stop_groups', 'duration_matrix', 'distance_matrix'];
const ANY_SIGN = new RegExp(`"(${SIGNS.join('|')})"`);

/** Undefined if the file is for another kind of model. */
export function readStopsFile(
  { bytes, name }: InputFile,
  { model, maxNesting, stopsSettings, onWarning }: StopsFileOptions,
): { model: typeof stops; request: SolveRequest; retell?: (faults: readonly Fault[]) => Fault[] } | undefined {
  if (model !== undefined && model !== stops.name) return undefined;
  const input = stopsTextOf(bytes, name, model !== undefined);
  if (input === undefined && model === undefined) return undefined;
  const settings = stopsSettings?.() ?? [];
  if (input === undefined) {
    const request = readMessage(stops.request, bytes, name, maxNesting);
    const kept = request.settings.filter((setting) => !settings.some((given) => given.name === setting.name));
    return { model: stops, request: { ...request, settings: [...kept, ...settings] } };
  }
  if (maxNesting !== undefined)
    onWarning({ path: '--max-nesting', message: 'has no effect on stops-and-vehicles JSON' });
  return { model: stops, request: { input, settings, routes: [] }, retell: (faults) => inFile(name, faults) };
}

/**
 * A file's text, if it is stops-and-vehicles JSON. Where the model is known, that is any text but a `dray.stops.v1`
 * request, which has the JSON in its `input`.
 */
function stopsTextOf(bytes: Uint8Array, name: string, isKnown: boolean): string | undefined {
  const file = decodeText(bytes, name);
  if (!file || !(isKnown || ANY_SIGN.test(file.text))) return undefined;
  const isJson = /^\s*(\{|\/[/*])/.test(file.text);
  const scanner = new Scanner(file.text, DEFAULT_MODEL_LIMITS.maxNesting);
  if (isJson) scanner.plainJson();
  const isRequest = isJson ? scanner.extents.has('input') : /^\s*input\s*:/m.test(file.text);
  if (!SIGNS.some((field) => scanner.extents.has(field)) && (!isKnown || isRequest)) return undefined;
  file.requireUnicode();
  return file.text;
}

/** The model calls its text `input`. */
export function inFile(name: string, faults: readonly Fault[]): Fault[] {
  return faults.map((fault) => ({ ...fault, path: fault.path.replace(/^input(?=:|$)/, () => name) }));
}
