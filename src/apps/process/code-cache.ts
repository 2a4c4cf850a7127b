import { existsSync } from 'node:fs';
import { chmod, copyFile, link, mkdir, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import type { Store } from '../../runs/store/store.js';
import { unpackInto } from '../archive.js';
import { MANIFEST_FILE } from '../manifest.js';
import { SHARED_FOLDERS, foldersOf } from '../paths.js';
import type { Warden } from './warden.js';

const MOST_KEPT = 8;
const FRESH_MS = 12 * 3600_000;
/** Larger files are linked into a run's folder rather than copied. */
const MOST_COPIED_BYTES = 1 << 20;

/** A version's files on disk. */
export class UnpackedCode {
  readonly madeAt = Date.now();

  constructor(
    readonly folder: string,
    private readonly shared: readonly string[],
    private readonly files: readonly { path: string; isLinked: boolean }[],
  ) {}

  /** Gives a run its own copy, to change as it likes, of all but the large files and the packages. */
  async placeIn(runFolder: string): Promise<void> {
    for (const name of this.shared) await symlink(join(this.folder, name), join(runFolder, name), 'junction');
    for (const folder of new Set(this.files.flatMap(({ path }) => foldersOf(path))))
      await mkdir(join(runFolder, folder));
    for (const { path, isLinked } of this.files) {
      const [from, to] = [join(this.folder, path), join(runFolder, path)];
      await (isLinked ? link(from, to).catch(() => copyFile(from, to)) : copyFile(from, to));
    }
  }
}

/** The versions that this process has run lately, each unpacked once. */
export class CodeCache {
  /** The least recently used is first. */
  private readonly entries = new Map<string, { code: Promise<UnpackedCode>; users: number }>();

  constructor(
    private readonly store: Store,
    private readonly warden: Warden,
    private readonly maxUnpackedMib: number,
  ) {}

  async using<T>(hash: string, entrypoint: string, work: (code: UnpackedCode) => Promise<T>): Promise<T> {
    await this.forgetIfStale(hash);
    const entry = this.entries.get(hash) ?? { code: this.unpack(hash, entrypoint), users: 0 };
    this.entries.delete(hash);
    this.entries.set(hash, entry);
    entry.users++;
    try {
      const code = await entry.code.catch((error: unknown) => {
        this.entries.delete(hash);
        throw error;
      });
      return await work(code);
    } finally {
      entry.users--;
      this.trim();
    }
  }

  /** A cleaner of temporary files may have been at it. Those go by age, so it is unpacked anew twice a day too. */
  private async forgetIfStale(hash: string): Promise<void> {
    const entry = this.entries.get(hash);
    const code = await entry?.code.catch(() => undefined);
    if (!entry || !code || this.entries.get(hash) !== entry) return;
    if (Date.now() - code.madeAt < FRESH_MS && existsSync(join(code.folder, MANIFEST_FILE))) return;
    this.entries.delete(hash);
    this.entries.set(`stale ${code.folder}`, entry);
  }

  private async unpack(hash: string, entrypoint: string): Promise<UnpackedCode> {
    const archive = await this.store.contents.read(hash);
    const folder = await this.warden.newFolder('code-');
    const all = await unpackInto(folder, archive, { name: 'archive', maxUnpackedMib: this.maxUnpackedMib });
    const shared = SHARED_FOLDERS.filter((name) => all.some(({ path }) => path.startsWith(`${name}/`)));
    // An archive that was made on Windows marks nothing as a program.
    const files = all
      .filter(({ path }) => !shared.includes(path.split('/')[0]))
      .map((file) => ({
        ...file,
        isExecutable: file.isExecutable || (file.path === entrypoint && !/\.(m?js|py|jar)$/.test(entrypoint)),
      }))
      // A program cannot be started while any process, even a fork, still has its copy open for writing.
      .map((file) => ({ ...file, isLinked: file.isExecutable || file.size > MOST_COPIED_BYTES }));
    for (const { path, isLinked, isExecutable } of files)
      if (isLinked) await chmod(join(folder, path), isExecutable ? 0o555 : 0o444);
    return new UnpackedCode(folder, shared, files);
  }

  private trim(): void {
    for (const [hash, { code, users }] of this.entries) {
      if (this.entries.size <= MOST_KEPT) return;
      if (users > 0) continue;
      this.entries.delete(hash);
      code.then(({ folder }) => rm(folder, { recursive: true, force: true })).catch(() => undefined);
    }
  }
}
