import { DrayError, type Fault } from '../base/errors.js';
import { DEFAULT_MODEL_LIMITS, type ModelKind, type ModelRequest } from '../models/model.js';
import { periodic } from '../models/periodic/index.js';
import { sourcing } from '../models/sourcing/index.js';
import { streets } from '../models/streets/index.js';
import { territory } from '../models/territory/index.js';
import { isCarp, readCarp } from './benchmarks/carp.js';
import { isCordeau, readCordeau } from './benchmarks/cordeau.js';
import { isFacilityLocation, readFacilityLocation } from './benchmarks/facility-location.js';
import type { ReadOptions } from './request.js';
import type { InputFile } from './sheets/choose-sheets.js';
import { decodeText } from './text.js';

/** A key, in JSON or in text format, that is not within a string. */
const KEYS = {
  calendar: /(^|[\s{,<])"?(weekLength|periodLength)"?\s*:\s*"?-?\d/,
  territories: /(^|[\s{,<])"?(territories|configuration)"?\s*(:\s*)?[[{<]/,
  streets: /(^|[\s{,<])"?(collections|offloadSites)"?\s*(:\s*)?[[{<]/,
  sourcing: /(^|[\s{,<])"?(productGroups|laneRates|costModels)"?\s*(:\s*)?[[{<]/,
};

const GIVEN_COSTS: Fault = { path: '--rounding', message: 'is not for a file that gives its costs' };

/**
 * The model of days, streets or sourcing that a text file is plainly for, if any. A benchmark file comes with its request, unless
 * `named` is another model.
 */
export function recogniseFile(
  { bytes, name }: InputFile,
  named: string | undefined,
  { rounding, limits = DEFAULT_MODEL_LIMITS }: ReadOptions,
): { model: ModelKind; request?: ModelRequest } | undefined {
  const mayBe = (model: ModelKind): boolean => (named ?? model.name) === model.name;
  const file = [periodic, streets, sourcing].some(mayBe) ? decodeText(bytes, name) : undefined;
  if (file === undefined) return undefined;
  if (mayBe(periodic) && isCordeau(file))
    return { model: periodic, request: readCordeau(file, rounding, limits.maxVehicles) };
  if (mayBe(streets) && isCarp(file)) {
    if (rounding) throw new DrayError('invalid', [GIVEN_COSTS]);
    return { model: streets, request: readCarp(file, limits) };
  }
  if (mayBe(sourcing) && isFacilityLocation(file)) {
    if (rounding) throw new DrayError('invalid', [GIVEN_COSTS]);
    return { model: sourcing, request: readFacilityLocation(file, limits) };
  }
  const { text } = file;
  if (/productGroups|laneRates|costModels/.test(text) && KEYS.sourcing.test(text)) return { model: sourcing };
  if ((text.includes('offloadSite') || text.includes('collections')) && KEYS.streets.test(text))
    return { model: streets };
  if (!text.includes('Length') || !KEYS.calendar.test(text)) return undefined;
  return { model: KEYS.territories.test(text) ? territory : periodic };
}
