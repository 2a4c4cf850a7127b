import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { DrayError } from './errors.js';
import { describeSystemError } from './system-error.js';

/** A file, or stdin for `-`, with its name for errors. */
export async function readInput(file: string): Promise<{ bytes: Uint8Array; name: string }> {
  const name = file === '-' ? 'stdin' : file;
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new DrayError('invalid', [{ path: name, message: `cannot be read: ${describeSystemError(error)}` }]);
  });
  return { bytes, name };
}
