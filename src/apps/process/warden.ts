import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { lstat, mkdir, mkdtemp, realpath, rm } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';

// The built file, even when this one is run from source.
const WARDEN_FILE = fileURLToPath(new URL('../../../dist/apps/process/warden-process.js', import.meta.url));

/** A private folder, and a process that cleans it and its programs up however this one ends. */
export class Warden {
  private readonly child: ChildProcessByStdio<Writable, null, null>;

  private constructor(private readonly folder: string) {
    this.child = spawn(process.execPath, [WARDEN_FILE, folder], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
      env: {},
    });
    // Without it, programs still run, and are cleaned up unless this process is killed.
    this.child.on('error', () => undefined).unref();
    (this.child.stdin as Socket).on('error', () => undefined).unref();
  }

  static async start(): Promise<Warden> {
    return new Warden(await realpath(await mkdtemp(join(tmpdir(), 'dray-apps-'))));
  }

  /** A cleaner of old temporary files may have removed the whole. */
  async newFolder(prefix: string): Promise<string> {
    await mkdir(this.folder, { mode: 0o700 }).catch(async (error: NodeJS.ErrnoException) => {
      // Nobody else may have put one in its place.
      if (error.code !== 'EEXIST' || (await lstat(this.folder)).uid !== (process.getuid?.() ?? 0)) throw error;
    });
    return mkdtemp(join(this.folder, prefix));
  }

  watch(pid: number): void {
    this.child.stdin.write(`+${pid}\n`);
  }

  forget(pid: number): void {
    this.child.stdin.write(`-${pid}\n`);
  }

  async close(): Promise<void> {
    await rm(this.folder, { recursive: true, force: true }).catch(() => undefined);
    this.child.stdin.end();
  }
}
