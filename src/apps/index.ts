// dray-routing/apps: the archives that `AppsClient` sends and gets.
import { DEFAULT_LIMITS } from '../runs/limits.js';
import { unpackFiles, type PackedFile } from './archive.js';

export { packFiles, type PackedFile } from './archive.js';
export { packApp, packFolder, type PackOptions, type PackedApp } from './push/pack.js';

/** The files of a multi-file run's output. */
export function unpackOutput(output: Uint8Array): Promise<PackedFile[]> {
  return unpackFiles(output, { name: 'output', maxUnpackedMib: DEFAULT_LIMITS.maxUnpackedMib });
}
