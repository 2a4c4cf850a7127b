import { rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const PRESENCE_MS = 1000;

/** A file by which a server shows that it is at work on a folder, so that a command there leaves the runs to it. */
export class Presence {
  private readonly path: string;

  constructor(dataDir: string) {
    this.path = join(dataDir, 'serving');
  }

  async show(): Promise<void> {
    await writeFile(this.path, '').catch(() => undefined);
  }

  async withdraw(): Promise<void> {
    await rm(this.path, { force: true }).catch(() => undefined);
  }

  async isShown(): Promise<boolean> {
    const file = await stat(this.path).catch(() => undefined);
    return file !== undefined && Date.now() - file.mtimeMs < 4 * PRESENCE_MS;
  }
}
