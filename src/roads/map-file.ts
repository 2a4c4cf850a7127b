import { open, stat, type FileHandle } from 'node:fs/promises';
import { DrayError } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';
import { Unreadable } from './osm/elements.js';

export function mapError(path: string, message: string): DrayError {
  return new DrayError('invalid', [{ path, message }]);
}

/** Opens a map of any kind for `read`, and puts the file's name on whatever is found wrong with it. */
export async function withMapFile<T>(path: string, read: (file: FileHandle, size: number) => Promise<T>): Promise<T> {
  let file: FileHandle | undefined;
  try {
    const status = await stat(path);
    if (status.isDirectory()) throw new Unreadable('cannot be read: it is a folder');
    if (!status.isFile()) throw new Unreadable('must be a file, not a pipe or a device: a map is read more than once');
    if (status.size === 0) throw new Unreadable('is empty');
    file = await open(path);
    return await read(file, status.size);
  } catch (error) {
    if (error instanceof Unreadable) throw mapError(path, error.message);
    throw (error as NodeJS.ErrnoException).syscall
      ? mapError(path, `cannot be read: ${describeSystemError(error)}`)
      : error;
  } finally {
    await file?.close();
  }
}
