import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DRAY = fileURLToPath(new URL('../../..', import.meta.url));

/**
 * Writes a bundle where Node finds this very Dray, and then these folders of packages in turn, and no others.
 * Resolves to its path, in a new folder within `scratch`.
 */
export async function berth(scratch: string, bundle: string, packageFolders: readonly string[]): Promise<string> {
  let folder = await mkdtemp(join(scratch, 'code-'));
  for (const packages of packageFolders.toReversed()) {
    await symlink(packages, join(folder, 'node_modules'), 'junction');
    await mkdir((folder = join(folder, 'in')));
  }
  await mkdir(join(folder, 'node_modules'));
  await symlink(DRAY, join(folder, 'node_modules', 'dray-routing'), 'junction');
  await writeFile(join(folder, 'flow.mjs'), bundle);
  return join(folder, 'flow.mjs');
}

/** Those that Node would look in for a file in that folder, nearest first. */
export function packageFoldersOf(folder: string): string[] {
  const own = join(folder, 'node_modules');
  return [...(existsSync(own) ? [own] : []), ...(dirname(folder) === folder ? [] : packageFoldersOf(dirname(folder)))];
}
