import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { DrayError, type ErrorCode } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';

/** Finds out before the search, not after it, and leaves any file that is there as it is. */
export async function checkWritable(path: string, requestFile: string): Promise<void> {
  const [existing, request] = await Promise.all([path, requestFile].map((name) => stat(name).catch(() => undefined)));
  if (existing && existing.ino === request?.ino && existing.dev === request.dev) {
    throw writeError('invalid', path, 'it is the request');
  }
  if (existing?.isDirectory()) throw writeError('invalid', path, 'it is a folder');
  try {
    await writeFile(draftOf(path), '');
    await rm(draftOf(path));
  } catch (error) {
    throw writeError('invalid', path, describeSystemError(error));
  }
}

/** Replaces the file in one step, so that a failure never leaves half a plan in place of an older one. */
export async function writeWhole(path: string, text: string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  try {
    await writeFile(draftOf(target), text);
    await rename(draftOf(target), target);
  } catch (error) {
    await rm(draftOf(target), { force: true });
    throw writeError('unavailable', path, describeSystemError(error));
  }
}

function draftOf(path: string): string {
  return `${path}.${process.pid}.tmp`;
}

function writeError(code: ErrorCode, path: string, cause: string): DrayError {
  return new DrayError(code, [{ path: '--out', message: `cannot write ${JSON.stringify(path)}: ${cause}` }]);
}
