// A conda environment holds its own path, so what is kept is its packages' files, from which each machine makes it anew.
import { existsSync } from 'node:fs';
import { mkdir, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { digestOf } from '../../runs/store/contents.js';
import type { Request } from './declaration.js';
import { requirement } from './pypi.js';
import { environmentError, findProgram, runTool, type Pin, type ToolOptions } from './tools.js';

const FILES = 'conda-packages';
export const PREFIX = 'conda';

/** For an interpreter, a bare `3.11` means the newest of that series. */
function interpreter(name: string, version: string): string {
  return /^\d/.test(version) ? `${name}=${version}` : requirement(name, version);
}

export function condaSpecs({ conda, pypi, python, node }: Request): string[] {
  return [
    ...Object.entries(conda?.libraries ?? {}).map(([name, version]) => requirement(name, version)),
    ...(python === undefined ? [] : [interpreter('python', python)]),
    ...(pypi ? ['pip'] : []),
    ...(node === undefined ? [] : [interpreter('nodejs', node)]),
  ];
}

/** Makes it in `scratch`, and leaves its packages' files in the folder. */
export async function solveConda(
  request: Request,
  folder: string,
  scratch: string,
  options: ToolOptions,
): Promise<Pin[]> {
  const listed = request.conda?.channels ?? [];
  const channels = (listed.length > 0 ? listed : ['conda-forge']).flatMap((channel) => ['--channel', channel]);
  const [prefix, downloads] = [join(scratch, PREFIX), join(scratch, 'downloads')];
  await create(prefix, downloads, ['--override-channels', ...channels, ...condaSpecs(request)], options);
  await mkdir(join(folder, FILES));
  const pins: Pin[] = [];
  const downloaded = await readdir(downloads, { recursive: true });
  for (const record of (await readdir(join(prefix, 'conda-meta'))).filter((name) => name.endsWith('.json')).sort()) {
    const {
      name,
      version,
      fn: file,
      url,
    } = JSON.parse(await readFile(join(prefix, 'conda-meta', record), 'utf8')) as Record<string, string>;
    const found = downloaded.find((path) => basename(path) === file);
    const bytes = await readFile(found ? join(downloads, found) : fileURLToPath(url));
    await writeFile(join(folder, FILES, file), bytes);
    pins.push({ source: 'conda', name, version, file, hash: `sha256:${await digestOf(bytes)}` });
  }
  return pins;
}

/** From the files in the folder, with no channel. */
export async function installConda(folder: string, pins: readonly Pin[]): Promise<void> {
  if (!existsSync(join(folder, FILES))) return;
  // Packages for any version of Python are linked into the one that is there by then.
  const ordered = pins
    .filter(({ source }) => source === 'conda')
    .sort((a, b) => Number(b.name === 'python') - Number(a.name === 'python'));
  const [list, unpacked] = [join(folder, FILES, 'explicit.txt'), join(folder, FILES, 'unpacked')];
  await writeFile(
    list,
    ['@EXPLICIT', ...ordered.map(({ file }) => pathToFileURL(join(folder, FILES, file)).href), ''].join('\n'),
  );
  await create(join(folder, PREFIX), unpacked, ['--file', list], {});
  await rm(join(folder, FILES), { recursive: true });
}

async function create(prefix: string, cache: string, args: readonly string[], options: ToolOptions): Promise<void> {
  const program = findProgram('micromamba', 'mamba', 'conda');
  if (program === undefined) throw environmentError('needs micromamba, mamba or conda, and none is on the search path');
  await mkdir(cache, { recursive: true });
  const env = { ...options.env, CONDA_PKGS_DIRS: cache, CONDA_REGISTER_ENVS: 'false', MAMBA_REGISTER_ENVS: 'false' };
  await runTool('conda', [program, 'create', '--yes', '--quiet', '--prefix', prefix, ...args], { ...options, env });
}
