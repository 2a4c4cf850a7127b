import { readFile, readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DrayError, invalid } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';
import type { PackedFile } from './archive.js';
import { innerPath, isWithin } from './paths.js';

export interface FoundFile {
  /** From the folder that was walked. */
  readonly path: string;
  readonly source: string;
  readonly size: number;
  readonly isExecutable: boolean;
}

export interface Walk {
  /** What errors call the folder. */
  readonly name: string;
  /** No link may lead out of this. By default, the folder. */
  readonly bounds?: string;
  /** Whether a file is wanted, or a folder may hold one that is. */
  readonly wants?: (path: string, isFolder: boolean) => boolean;
}

/** Every file under a folder, in order of name. Links are followed, but not out of bounds. */
export async function findFiles(
  folder: string,
  { name, bounds = folder, wants = () => true }: Walk,
): Promise<FoundFile[]> {
  const found: FoundFile[] = [];
  const visit = async (root: string, path: string, above: readonly string[]): Promise<void> => {
    const place = join(name, path);
    const status = await stat(join(folder, path)).catch((error: unknown) => {
      if (path.includes('\uFFFD') && wants(path, false))
        throw invalid(place, 'has a name that is not UTF-8; rename it');
      if (path === '' || wants(path, false)) throw invalid(place, `cannot be read: ${describeSystemError(error)}`);
    });
    if (!status || (path !== '' && !wants(path, status.isDirectory()))) return;
    const source = await realpath(join(folder, path));
    if (!isWithin(root, source)) throw invalid(place, 'is a link that leads out of the folder');
    if (status.isDirectory()) {
      if (above.includes(source)) throw invalid(place, 'is a link to a folder that holds it');
      for (const inner of (await readdir(source)).sort())
        await visit(root, path ? `${path}/${inner}` : inner, [...above, source]);
    } else if (status.isFile() && path !== '') {
      found.push({ path: innerPath(name, path), source, size: status.size, isExecutable: (status.mode & 0o100) !== 0 });
    } else {
      throw invalid(place, path === '' ? 'must be a folder' : 'is neither a file nor a folder');
    }
  };
  try {
    await visit(await realpath(bounds), '', []);
  } catch (error) {
    throw error instanceof DrayError ? error : invalid(name, `cannot be read: ${describeSystemError(error)}`);
  }
  return found;
}

/** One at a time, so that only the archive is ever whole in memory. */
export async function* contentsOf(files: readonly FoundFile[]): AsyncGenerator<PackedFile> {
  for (const { path, source, isExecutable } of files) {
    const bytes = await readFile(source).catch((error: unknown) => {
      throw invalid(path, `cannot be read: ${describeSystemError(error)}`);
    });
    yield { path, bytes, isExecutable };
  }
}

export function sizeOf(files: readonly FoundFile[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}
