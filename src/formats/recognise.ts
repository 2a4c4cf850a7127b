import { DrayError, type Fault } from '../base/errors.js';
import { DEFAULT_MODEL_LIMITS, type ModelKind, type ModelRequest } from '../models/model.js';
import { periodic } from '../models/periodic/index.js';
import { streets } from '../models/streets/index.js';
import { territory } from '../models/territory/index.js';
import { isCarp, readCarp } from './benchmarks/carp.js';
import { isCordeau, readCordeau } from './benchmarks/cordeau.js';
import type { ReadOptions } from './request.js';
import type { InputFile } from './sheets/choose-sheets.js';
import { decodeText } from './text.js';

/** A key, in JSON or in text format, that is not within a string. */
const KEYS = {
  calendar: /(^|[\s{,<])"?(weekLength|periodLength)"?\s*:\s*"?-?\d/,
  territories: /(^|[\s{,<])"?(territories|configuration)"?\s*(:\s*)?[[{<]/,
  streets: /(^|[\s{,<])"?(collections|offloadSites)"?\s*(:\s*)?[[{<]/,
};

const GIVEN_COSTS: Fault = { path: '--rounding', message: 'is not for a file that gives its costs' };

/**
 * The model of days or streets that a text file is plainly for, if any. A benchmark file comes with its request, unless
 * `named` is another model.
 */
export function recogniseFile(
  { bytes, name }: InputFile,
  named: string | undefined,
  { rounding, limits = DEFAULT_MODEL_LIMITS }: ReadOptions,
): { model: ModelKind; request?: ModelRequest } | undefined {
  const mayBe = (model: ModelKind): boolean => (named ?? model.name) === model.name;
  const file = mayBe(periodic) || mayBe(streets) ? decodeText(bytes, name) : undefined;
  if (file === undefined) return undefined;
  if (mayBe(periodic) && isCordeau(file))
    return { model: periodic, request: readCordeau(file, rounding, limits.maxVehicles) };
  if (mayBe(streets) && isCarp(file)) {
    if (rounding) throw new DrayError('invalid', [GIVEN_COSTS]);
    return { model: streets, request: readCarp(file, limits) };
  }
  const { text } = file;
  if ((text.includes('offloadSite') || text.includes('collections')) && KEYS.streets.test(text))
    return { model: streets };
  if (!text.includes('Length') || !KEYS.calendar.test(text)) return undefined;
  return { model: KEYS.territories.test(text) ? territory : periodic };
}
