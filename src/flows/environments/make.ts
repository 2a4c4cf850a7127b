import { mkdir, mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { satisfies } from 'semver';
import { packFiles } from '../../apps/archive.js';
import { contentsOf, findFiles } from '../../apps/folder-files.js';
import { PREFIX, solveConda } from './conda.js';
import type { Request } from './declaration.js';
import { installNpm } from './npm.js';
import { installPypi } from './pypi.js';
import { findPython } from './python.js';
import type { Pin } from './tools.js';

/** Compiled packages suit only the system, and the series of interpreter, that they were made for. */
export function platformOf({ npm, node }: Request): string {
  return `${process.platform}-${process.arch}${npm && node === undefined ? ` node ${process.versions.node.split('.')[0]}` : ''}`;
}

/** Settles the interpreters. Another Node than this one comes from conda. */
export async function withInterpreters(request: Request, isPythonStep: boolean): Promise<Request> {
  const { npm, pypi } = request;
  const node =
    request.node && !satisfies(process.versions.node, request.node.replaceAll(',', ' ')) ? request.node : undefined;
  const conda = request.conda ?? (node ? { libraries: {}, channels: [] } : undefined);
  const hasPython = isPythonStep || pypi !== undefined || request.python !== undefined;
  const isCondas = conda !== undefined && request.python !== undefined;
  const python = !hasPython ? undefined : isCondas ? request.python : (await findPython(request.python)).series;
  return { npm, pypi, conda, node, python };
}

/** Resolves a request with the installers, and packs what another machine needs to have the same. */
export async function makeEnvironment(
  request: Request,
  signal?: AbortSignal,
): Promise<{ lock: Pin[]; archive: Uint8Array }> {
  const { npm, pypi, conda } = request;
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'dray-environment-')));
  const folder = join(scratch, 'packed');
  const programs = join(scratch, PREFIX, 'bin');
  const options = { signal, env: { PATH: [...(conda ? [programs] : []), process.env.PATH].join(delimiter) } };
  try {
    await mkdir(folder);
    const lock = conda ? await solveConda(request, folder, scratch, options) : [];
    if (pypi) {
      const python = conda ? join(programs, 'python') : (await findPython(request.python)).path;
      lock.push(...(await installPypi(pypi, { python, isConda: conda !== undefined, folder, scratch }, options)));
    }
    if (npm) lock.push(...(await installNpm(npm, folder, options)));
    // npm's own records name the registry.
    const files = await findFiles(folder, {
      name: 'environment',
      wants: (path) => !/^(node_modules\/\.)?package-lock\.json$/.test(path),
    });
    return { lock, archive: await packFiles(contentsOf(files)) };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
