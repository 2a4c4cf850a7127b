import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgsStringToArgv } from 'string-argv';
import { fieldError, invalid } from '../../base/errors.js';
import { readInput } from '../../base/read-input.js';
import { describeSystemError } from '../../base/system-error.js';
import { packFiles } from '../archive.js';
import { contentsOf, findFiles, sizeOf, type FoundFile } from '../folder-files.js';
import { MANIFEST_FILE, readManifest, type Recipe } from '../manifest.js';
import { PYTHON_BUNDLE } from '../paths.js';
import { selectFiles } from './select.js';

export interface PackedApp {
  /** For `pushApp`. */
  readonly archive: Uint8Array;
  readonly fileCount: number;
  /** Of the files, before they were packed. */
  readonly bytes: number;
  readonly warnings: readonly string[];
}

export interface PackOptions {
  /** Whose pip bundles the requirements. It must be of the version that will run them. By default `python3`. */
  readonly python?: string;
}

/** Builds the app in a folder as its `app.yaml` says, and packs its files. The commands write to stderr. */
export async function packApp(folder: string, { python = 'python3' }: PackOptions = {}): Promise<PackedApp> {
  const { bytes, name } = await readInput(join(folder, MANIFEST_FILE));
  const { manifest, recipe } = readManifest(bytes, name);
  const { build, prePush, requirements } = recipe;
  if (build) {
    const env = { ...process.env, ...build.environment };
    await runStep(`${name}: build.command`, parseArgsStringToArgv(build.command), { cwd: folder, env });
  }
  if (prePush) await runStep(`${name}: pre-push`, [prePush], { cwd: folder, shell: true });

  const { files, idle } = await selectFiles(folder, recipe.files);
  if (!files.some(({ path }) => path === manifest.entrypoint))
    throw invalid(`${name}: files`, 'must include the entry point, which must exist', manifest.entrypoint);
  const warnings = idle.map((pattern) => `${name}: files: ${JSON.stringify(pattern)} adds no file`);
  const scratch = await mkdtemp(join(tmpdir(), 'dray-push-'));
  try {
    const place = `${name}: python.pip-requirements`;
    const all = [...files, ...(requirements?.length ? await bundle(place, python, requirements, folder, scratch) : [])];
    return { archive: await packFiles(contentsOf(all)), fileCount: all.length, bytes: sizeOf(all), warnings };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** A multi-file app's input. */
export async function packFolder(folder: string): Promise<Uint8Array> {
  return packFiles(contentsOf(await findFiles(folder, { name: folder })));
}

async function bundle(
  place: string,
  python: string,
  requirements: NonNullable<Recipe['requirements']>,
  cwd: string,
  target: string,
): Promise<FoundFile[]> {
  const wanted = typeof requirements === 'string' ? [`--requirement=${requirements}`] : ['--', ...requirements];
  // Compiled files hold their sources' times, which an archive does not keep.
  const flags = [
    '--quiet',
    '--no-compile',
    '--no-input',
    '--no-warn-conflicts',
    '--disable-pip-version-check',
    `--target=${target}`,
  ];
  const env = { ...process.env, PIP_ROOT_USER_ACTION: 'ignore' };
  await runStep(place, [python, '-m', 'pip', 'install', ...flags, ...wanted], { cwd, env });
  return (await findFiles(target, { name: place })).map((file) => ({ ...file, path: `${PYTHON_BUNDLE}/${file.path}` }));
}

async function runStep(place: string, [program, ...args]: readonly string[], options: SpawnOptions): Promise<void> {
  if (!program) throw invalid(place, 'is empty');
  const child = spawn(program, args, { ...options, stdio: ['ignore', 2, 2] });
  const [code, signal] = await once(child, 'exit').catch((error: unknown) => {
    throw invalid(place, `cannot be started: ${describeSystemError(error)}`, program);
  });
  if (code !== 0)
    throw fieldError(
      'conflict',
      place,
      `${signal ? `was ended by ${signal}` : `exited with code ${code}`}, so nothing was pushed`,
    );
}
