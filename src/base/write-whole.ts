import { randomUUID } from 'node:crypto';
import { realpath, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/** Replaces a file in one step, so that neither a reader nor a crash ever finds half of it. */
export async function writeWhole(path: string, content: string | Iterable<Uint8Array>): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = draftOf(target);
  try {
    await writeFile(draft, content, { flush: true });
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
}

/** A name beside the file that no other writer will choose. */
export function draftOf(path: string): string {
  return join(dirname(path), `${basename(path).slice(0, 50)}.${randomUUID().slice(0, 8)}.tmp`);
}
