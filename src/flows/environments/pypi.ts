import { mkdir, readFile, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { digestOf } from '../../runs/store/contents.js';
import { pythonName, type Request } from './declaration.js';
import { runTool, type Pin, type ToolOptions } from './tools.js';

export const SITE = 'site';

/** In PEP 440's words, which conda's are close to. */
export function requirement(name: string, version: string): string {
  const text = version.replaceAll(/\s/g, '');
  return /^\d/.test(text) ? `${name}==${text}` : name + text;
}

interface Place {
  readonly python: string;
  /** If so, the packages that it has are kept as they are, and none is installed a second time. */
  readonly isConda: boolean;
  readonly folder: string;
  readonly scratch: string;
}

/** Leaves the packages in `site` within the folder. */
export async function installPypi(
  { packages, extraIndices }: NonNullable<Request['pypi']>,
  place: Place,
  options: ToolOptions,
): Promise<Pin[]> {
  const { python, isConda, folder, scratch } = place;
  const env = {
    ...options.env,
    PIP_ROOT_USER_ACTION: 'ignore',
    PIP_DISABLE_PIP_VERSION_CHECK: '1',
    PIP_NO_INPUT: '1',
    PYTHONNOUSERSITE: '1',
    PYTHONPATH: '',
  };
  const pip = (...args: string[]): Promise<string> =>
    runTool('pip', [python, '-m', 'pip', ...args], { ...options, env, cwd: scratch });
  const indices = extraIndices.map((url) => `--extra-index-url=${url}`);
  let wanted = Object.entries(packages).map(([name, version]) => requirement(name, version));
  if (isConda && wanted.length > 0) {
    await writeFile(join(scratch, 'conda.txt'), await pip('list', '--format=freeze'));
    await pip('install', '--dry-run', '--constraint=conda.txt', '--report=report.json', ...indices, ...wanted);
    const report: { install: { metadata: { name: string; version: string } }[] } = JSON.parse(
      await readFile(join(scratch, 'report.json'), 'utf8'),
    );
    wanted = report.install.map(({ metadata }) => requirement(metadata.name, metadata.version));
  }
  if (wanted.length === 0) return [];

  const wheels = join(scratch, 'wheels');
  await mkdir(wheels);
  await pip('wheel', `--wheel-dir=${wheels}`, ...(isConda ? ['--no-deps'] : []), ...indices, ...wanted);
  const files = (await readdir(wheels)).sort();
  await pip(
    'install',
    '--no-index',
    '--no-deps',
    '--no-compile',
    `--target=${join(folder, SITE)}`,
    ...files.map((file) => join(wheels, file)),
  );
  const pins: Pin[] = [];
  for (const file of files) {
    const [name, version] = file.split('-');
    pins.push({
      source: 'pypi',
      name: pythonName(name),
      version,
      file,
      hash: `sha256:${await digestOf(await readFile(join(wheels, file)))}`,
    });
  }
  return pins;
}
