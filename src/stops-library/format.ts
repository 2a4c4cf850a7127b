import { DrayError } from '../base/errors.js';
import { jsonLine } from '../base/printable.js';
import { inFile } from '../formats/stops-file.js';
import { DEFAULT_MODEL_LIMITS } from '../models/model.js';
import { restoreNumbers } from '../models/stops/input/text/long-numbers.js';
import { parseInput } from '../models/stops/input/text/parse.js';
import type { StopsInput } from '../models/stops/input/types.js';
import { STOPS_OPTIONS } from '../models/stops/options.js';
import { requireText, type Decoder, type Encoder } from '../runner/codecs/codec.js';
import { isObject } from '../schema/from-json.js';
import type { StopsResult } from './result.js';

const decoder: Decoder<StopsInput> = {
  decode(bytes, name) {
    const file = requireText(bytes, name);
    file.requireUnicode();
    try {
      const json = parseInput(file.text, DEFAULT_MODEL_LIMITS);
      if (isObject(json)) return json as unknown as StopsInput;
      throw file.error(undefined, 'must hold an object with stops and vehicles');
    } catch (error) {
      throw error instanceof DrayError ? new DrayError(error.code, inFile(name, error.faults)) : error;
    }
  },
};

const encoder: Encoder = { contentType: 'application/json', encode: encodeOutput };

/** All of a runner's model but `solve`: the format's options, its JSON with comments, and its output. */
export const STOPS_FORMAT = {
  options: STOPS_OPTIONS,
  decoder,
  encoder,
  inputOptions: (input: StopsInput): unknown => input.options,
  report: (result: StopsResult): StopsResult => result,
};

export function encodeOutput(output: unknown): string {
  return restoreNumbers(jsonLine(output));
}
