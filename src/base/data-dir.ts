import { mkdir, mkdtemp, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { DrayError } from './errors.js';
import { describeSystemError } from './system-error.js';

/** Creates the folder if need be, and writes in it: permission bits say nothing of a read-only disk. */
export async function prepareDataDir(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true, mode: 0o700 });
    await rmdir(await mkdtemp(join(path, '.probe-')));
  } catch (error) {
    const message = `cannot use ${JSON.stringify(path)} as a folder: ${describeSystemError(error)}`;
    throw new DrayError('invalid', [{ path: '--data-dir', message }]);
  }
}
