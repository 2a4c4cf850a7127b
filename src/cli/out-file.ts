import { rm, stat, writeFile } from 'node:fs/promises';
import { DrayError, type ErrorCode } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';
import { draftOf, writeWhole } from '../base/write-whole.js';

/** Finds out before the work, not after it, and leaves any file that is there as it is. */
export async function checkWritable(path: string, inputFile: string, noun = 'request'): Promise<void> {
  const [existing, input] = await Promise.all([path, inputFile].map((name) => stat(name).catch(() => undefined)));
  if (existing && existing.ino === input?.ino && existing.dev === input.dev) {
    throw writeError('invalid', path, `it is the ${noun}`);
  }
  if (existing?.isDirectory()) throw writeError('invalid', path, 'it is a folder');
  const draft = draftOf(path);
  try {
    await writeFile(draft, '');
    await rm(draft);
  } catch (error) {
    throw writeError('invalid', path, describeSystemError(error));
  }
}

export async function save(path: string, content: string | Iterable<Uint8Array>): Promise<void> {
  await writeWhole(path, content).catch((error: unknown) => {
    throw writeError('unavailable', path, describeSystemError(error));
  });
}

/** A result may have taken an hour, so one that cannot be saved is printed instead. */
export async function saveOrPrint(path: string, text: string): Promise<void> {
  await save(path, text).catch((error: unknown) => {
    process.stdout.write(text);
    throw error;
  });
}

function writeError(code: ErrorCode, path: string, cause: string): DrayError {
  return new DrayError(code, [{ path: '--out', message: `cannot write ${JSON.stringify(path)}: ${cause}` }]);
}
