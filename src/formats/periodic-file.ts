import type { ModelKind, ModelRequest } from '../models/model.js';
import { DEFAULT_MODEL_LIMITS } from '../models/model.js';
import { periodic } from '../models/periodic/index.js';
import { territory } from '../models/territory/index.js';
import { isCordeau, readCordeau } from './benchmarks/cordeau.js';
import type { ReadOptions } from './request.js';
import type { InputFile } from './sheets/choose-sheets.js';
import { decodeText } from './text.js';

/** A key, in JSON or in text format, that is not within a string. */
const KEYS = {
  calendar: /(^|[\s{,<])"?(weekLength|periodLength)"?\s*:\s*"?-?\d/,
  territories: /(^|[\s{,<])"?(territories|configuration)"?\s*(:\s*)?[[{<]/,
};

/** The model of many days that a text file is plainly for, if any. A file in Cordeau's format comes with its request. */
export function recognisePeriodicFile(
  { bytes, name }: InputFile,
  { rounding, limits = DEFAULT_MODEL_LIMITS }: ReadOptions,
): { model: ModelKind; request?: ModelRequest } | undefined {
  const file = decodeText(bytes, name);
  if (file === undefined) return undefined;
  if (isCordeau(file)) return { model: periodic, request: readCordeau(file, rounding, limits.maxVehicles) };
  if (!file.text.includes('Length') || !KEYS.calendar.test(file.text)) return undefined;
  return { model: KEYS.territories.test(file.text) ? territory : periodic };
}
