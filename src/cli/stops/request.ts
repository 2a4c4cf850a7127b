import type { Fault } from '../../base/errors.js';
import { readMessage } from '../../formats/message.js';
import { decodeText } from '../../formats/text.js';
import type { SolveRequest } from '../../gen/dray/stops/v1/stops.js';
import { DEFAULT_MODEL_LIMITS } from '../../models/model.js';
import { Scanner } from '../../models/stops/input/text/scanner.js';
import { stops } from '../../models/stops/kind.js';
import { inFile } from '../../stops-library/format.js';
import { toSettings } from '../../stops-library/request.js';
import type { DottedFlags } from '../dotted-flags.js';

/** Top-level fields that no other model has. Any one will do, so that a misspelt `stops` is reported as that. */
const SIGNS = ['stops', 'defaults', 'alternate_stops', 'stop_groups', 'duration_matrix', 'distance_matrix'];
const ANY_SIGN = new RegExp(`"(${SIGNS.join('|')})"`);

/** Undefined if the file is for another kind of model. */
export function loadStops(
  { bytes, name }: { bytes: Uint8Array; name: string },
  { model, maxNesting }: { readonly model?: string; readonly maxNesting?: number },
  dotted: DottedFlags,
  onWarning: (warning: Fault) => void,
): { model: typeof stops; request: SolveRequest; retell?: (faults: readonly Fault[]) => Fault[] } | undefined {
  if (model !== undefined && model !== stops.name) return undefined;
  const input = stopsTextOf(bytes, name, model !== undefined);
  if (input === undefined && model === undefined) return undefined;
  const settings = toSettings(dotted.stopsOptions());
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
