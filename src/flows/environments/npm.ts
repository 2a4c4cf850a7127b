import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Request } from './declaration.js';
import { runTool, type Pin, type ToolOptions } from './tools.js';

/** In npm's words. To npm, a bare `1.4` would be a range. */
export function npmRange(version: string): string {
  const text = version.trim().replace(/^==?/, '');
  if (/^\d+(\.\d+)?$/.test(text)) return [...text.split('.'), '0', '0'].slice(0, 3).join('.');
  return text.replaceAll(/\s*,\s*/g, ' ') || 'latest';
}

/** Leaves `node_modules` in the folder. */
export async function installNpm(
  { packages, registry }: NonNullable<Request['npm']>,
  folder: string,
  options: ToolOptions,
): Promise<Pin[]> {
  const dependencies = Object.fromEntries(Object.entries(packages).map(([name, version]) => [name, npmRange(version)]));
  await writeFile(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
  const flags = [
    '--no-audit',
    '--no-fund',
    '--no-update-notifier',
    '--package-lock',
    '--loglevel=error',
    `--prefix=${folder}`,
  ];
  await runTool('npm', ['npm', 'install', ...flags, ...(registry ? [`--registry=${registry}`] : [])], {
    ...options,
    cwd: folder,
  });
  const lock: { packages: Record<string, { version: string; integrity?: string }> } = JSON.parse(
    await readFile(join(folder, 'package-lock.json'), 'utf8'),
  );
  return Object.entries(lock.packages)
    .filter(([file]) => file !== '')
    .map(([file, { version, integrity = '' }]) => ({
      source: 'npm',
      name: file.split('node_modules/').at(-1)!,
      version,
      hash: integrity,
      file,
    }));
}
