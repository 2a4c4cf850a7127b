// What a program printed or wrote, as its run's result.
import { invalid } from '../../base/errors.js';
import { RunResult, type Asset } from '../../gen/dray/apps/v1/apps.js';
import { isObject } from '../../schema/from-json.js';
import { parseJson } from '../json.js';
import { decodeText } from '../text.js';
import { flattenStatistics } from './statistics.js';

const MAX_NESTING = 1000;

export interface ProgramResult {
  /** A `RunResult`, encoded. */
  readonly bytes: Uint8Array;
  /** As the store keeps them. */
  readonly statistics: string;
  readonly warnings: readonly string[];
}

/** The one document of a `json` app. */
export function readDocument(output: Uint8Array): ProgramResult {
  const document = readObject(output, 'stdout');
  if (!('solution' in document || 'solutions' in document))
    throw invalid('stdout', 'must have a solution or solutions');
  const { statistics, assets } = document;
  if (assets !== undefined && assets !== null && !Array.isArray(assets))
    throw invalid('stdout: assets', 'must be a list');
  const listed = ((assets ?? []) as unknown[]).map((asset, index) => ({
    name: isObject(asset) && typeof asset.name === 'string' ? asset.name : `asset-${index + 1}`,
    content: Buffer.from(JSON.stringify(asset)),
  }));
  return toResult(output, statistics, listed, 'stdout: statistics');
}

/** The files of a `multi-file` app. Its statistics may stand alone in theirs, or under the key `statistics`. */
export function readFiles(
  solutions: Uint8Array,
  statisticsFile: { name: string; bytes: Uint8Array } | undefined,
  assets: Asset[],
): ProgramResult {
  const json = statisticsFile && readObject(statisticsFile.bytes, statisticsFile.name);
  return toResult(solutions, json?.statistics ?? json, assets, statisticsFile?.name ?? '');
}

function toResult(output: Uint8Array, statistics: unknown, assets: Asset[], place: string): ProgramResult {
  const isGiven = statistics !== undefined && statistics !== null;
  if (isGiven && !isObject(statistics)) throw invalid(place, 'must be an object');
  const { text, warning } = flattenStatistics(statistics);
  const statisticsJson = isGiven ? JSON.stringify(statistics) : '';
  const bytes = RunResult.encode({ output, statisticsJson, assets }).finish();
  return { bytes, statistics: text, warnings: warning ? [warning] : [] };
}

function readObject(bytes: Uint8Array, name: string): Record<string, unknown> {
  const file = decodeText(bytes, name);
  if (file === undefined) throw invalid(name, 'must be JSON, but is not text');
  if (file.text.trim() === '') throw invalid(name, 'is empty; it must hold one JSON document');
  const json = parseJson(file, MAX_NESTING);
  if (!isObject(json)) throw invalid(name, 'must hold a JSON object');
  return json;
}
