import { createHash } from 'node:crypto';
import { mkdir, realpath } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { DrayError } from '../../base/errors.js';
import { describeSystemError } from '../../base/system-error.js';
import { writeWhole } from '../../base/write-whole.js';
import type { OnProgress } from '../build/prepare.js';
import { withMapFile } from '../map-file.js';
import { Unreadable } from '../osm/elements.js';
import { BUILT_IN_PROFILES } from '../profiles/profiles.js';
import { fingerprintOf } from './fingerprint.js';
import { checkContents, checkHeader, HEADER_BYTES, MAGIC, slicesOf, viewMap } from './format.js';

export interface LoadOptions {
  /** Where a map that had to be prepared is kept for next time. Absent, it is not kept. */
  readonly cacheDir?: string;
  readonly onProgress?: OnProgress;
  /** Told when a cache is stale or cannot be written, and of roads that had to be cut. */
  readonly onNote?: (note: string) => void;
}

/** Reads a prepared map. An OpenStreetMap file is prepared first, unless the cache has it. */
export async function loadMap(path: string, options: LoadOptions = {}): Promise<SharedArrayBuffer> {
  const { cacheDir, onProgress, onNote = () => {} } = options;
  const prepared = await readPrepared(path);
  if (prepared) return prepared;
  const cache = cacheDir === undefined ? undefined : join(cacheDir, await cacheNameOf(path));
  const cached = cache && (await readCache(cache, await fingerprintOf(path, BUILT_IN_PROFILES), onNote));
  if (cached) return cached;

  const { prepareMap } = await import('../build/prepare.js');
  const map = await prepareMap(path, BUILT_IN_PROFILES, onProgress);
  const { ways, brokenWays } = viewMap(map).summary;
  if (brokenWays > 0) onNote(`${path}: ${brokenWays} of its ${ways} roads lack nodes, and are cut there`);
  if (cacheDir === undefined || cache === undefined) return map;
  try {
    await mkdir(cacheDir, { recursive: true });
    await writeWhole(cache, slicesOf(map));
  } catch (error) {
    onNote(`${cache}: cannot be written (${describeSystemError(error)}), so the map will be prepared again next time`);
  }
  return map;
}

/** Undefined if the file is of another kind. */
export function readPrepared(path: string): Promise<SharedArrayBuffer | undefined> {
  return withMapFile(path, async (file, size) => {
    const { buffer: header, bytesRead } = await file.read(Buffer.alloc(HEADER_BYTES), 0, HEADER_BYTES, 0);
    if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined;
    checkHeader(header.subarray(0, bytesRead), size);
    const map = new SharedArrayBuffer(size);
    for (const slice of slicesOf(map)) {
      for (let at = 0; at < slice.length;) {
        const { bytesRead } = await file.read(slice, at, slice.length - at, slice.byteOffset + at);
        if (bytesRead === 0) throw new Unreadable('is a prepared map that is cut short');
        at += bytesRead;
      }
    }
    checkContents(map);
    return map;
  });
}

async function readCache(
  cache: string,
  fingerprint: string,
  onNote: (note: string) => void,
): Promise<SharedArrayBuffer | undefined> {
  if ((await realpath(cache).catch(() => undefined)) === undefined) return undefined;
  try {
    const map = await readPrepared(cache);
    if (map && viewMap(map).summary.fingerprint === fingerprint) return map;
    onNote(`${cache}: is ${map ? 'stale' : 'no prepared map'}, so the map is prepared again`);
  } catch (error) {
    if (!(error instanceof DrayError)) throw error;
    onNote(`${error.message.split(';')[0]}, so the map is prepared again`);
  }
  return undefined;
}

/** One cache to a file, so that a map which is updated every week does not fill the disk. */
async function cacheNameOf(path: string): Promise<string> {
  const place = createHash('sha256').update(await realpath(path));
  return `${basename(path).slice(0, 100)}.${place.digest('hex').slice(0, 8)}.draymap`;
}
