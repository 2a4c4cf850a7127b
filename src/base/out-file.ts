import { rm, stat, writeFile } from 'node:fs/promises';
import { DrayError, type ErrorCode } from './errors.js';
import { describeSystemError } from './system-error.js';
import { draftOf, writeWhole } from './write-whole.js';

/** A file that a flag names for a result. */
export class OutFile {
  constructor(
    readonly path: string,
    private readonly flag = '--out',
  ) {}

  /** Finds out before the work, not after it, and leaves any file that is there as it is. */
  async check(inputFile: string | undefined, noun: string): Promise<void> {
    const [existing, input] = await Promise.all([this.path, inputFile ?? ''].map((name) => stat(name).catch(() => {})));
    if (existing?.isDirectory()) throw this.error('invalid', 'it is a folder');
    if (existing && !existing.isFile()) return;
    if (existing && existing.ino === input?.ino && existing.dev === input.dev) {
      throw this.error('invalid', `it is the ${noun}`);
    }
    const draft = draftOf(this.path);
    try {
      await writeFile(draft, '');
      await rm(draft);
    } catch (error) {
      throw this.error('invalid', describeSystemError(error));
    }
  }

  async save(content: string | Iterable<Uint8Array>): Promise<void> {
    const existing = await stat(this.path).catch(() => {});
    // A device or a pipe is written to, never replaced.
    const write = existing && !existing.isFile() ? writeFile : writeWhole;
    await write(this.path, content).catch((error: unknown) => {
      throw this.error('unavailable', describeSystemError(error));
    });
  }

  /** A result may have taken an hour, so one that cannot be saved is printed instead. */
  async saveOrPrint(content: string | Uint8Array): Promise<void> {
    await this.save(typeof content === 'string' ? content : [content]).catch((error: unknown) => {
      process.stdout.write(content);
      throw error;
    });
  }

  private error(code: ErrorCode, cause: string): DrayError {
    return new DrayError(code, [{ path: this.flag, message: `cannot write ${JSON.stringify(this.path)}: ${cause}` }]);
  }
}
