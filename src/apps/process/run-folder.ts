// What a program finds in its folder, and what it leaves there.
import { lstat, mkdir, rm, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { fieldError, invalid, type DrayError } from '../../base/errors.js';
import { describeSystemError } from '../../base/system-error.js';
import { readFiles, type ProgramResult } from '../../formats/apps/program-output.js';
import type { Secret } from '../../gen/dray/apps/v1/apps.js';
import { MIB } from '../../runs/limits.js';
import { packFiles, unpackInto, type PackedFile } from '../archive.js';
import { contentsOf, findFiles, sizeOf, type FoundFile } from '../folder-files.js';
import { PYTHON_BUNDLE } from '../paths.js';
import type { Launch } from '../run-rows.js';

const OUTPUT_FOLDERS = ['solutions', 'statistics', 'assets'];
const STATISTICS_FILE = 'statistics.json';
/** It is read on the main thread. */
const MOST_STATISTICS_BYTES = 16 * MIB;

/** Of this process's own variables, only the search path. */
export function environmentOf({ type }: Launch, folder: string, secrets: readonly Secret[]): Record<string, string> {
  const { PATH = '', SYSTEMROOT } = process.env;
  const variables = secrets.filter((secret) => secret.type === 'env');
  const own = Object.fromEntries(variables.map(({ location, value }) => [location, Buffer.from(value).toString()]));
  const python = type === 'python' && {
    PYTHONPATH: [join(folder, PYTHON_BUNDLE), own.PYTHONPATH ?? []].flat().join(delimiter),
    PYTHONUNBUFFERED: '1',
  };
  return { PATH, ...(SYSTEMROOT && { SYSTEMROOT }), HOME: folder, TMPDIR: folder, LANG: 'C.UTF-8', ...own, ...python };
}

/** Any `inputs` or `outputs` that was pushed with the code is replaced. */
export async function placeInputs(folder: string, archive: Uint8Array, maxUnpackedMib: number): Promise<void> {
  for (const name of ['inputs', 'outputs']) await rm(join(folder, name), { recursive: true, force: true });
  for (const name of ['inputs', ...OUTPUT_FOLDERS.map((inner) => `outputs/${inner}`)])
    await mkdir(join(folder, name), { recursive: true });
  await unpackInto(join(folder, 'inputs'), archive, { name: 'input', maxUnpackedMib });
}

export async function placeSecrets(folder: string, secrets: readonly Secret[]): Promise<void> {
  for (const { location, value } of secrets.filter(({ type }) => type === 'file')) {
    const path = join(folder, location);
    try {
      await mkdir(dirname(path), { recursive: true });
      // One of the app's own files there may be shared with other runs.
      await rm(path, { force: true });
      await writeFile(path, value, { flag: 'wx', mode: 0o600 });
    } catch (error) {
      throw invalid('secrets', `cannot be written: ${describeSystemError(error)}`, location);
    }
  }
}

export function tooMuchOutput(place: string, maxAppOutputMib: number): DrayError {
  return fieldError('exhausted', place, `is too large (maxAppOutputMib is ${maxAppOutputMib})`);
}

/** Of each of the three folders. Throws if they are too large together. */
export async function findOutputs(folder: string, maxAppOutputMib: number): Promise<FoundFile[][]> {
  const lists: FoundFile[][] = [];
  for (const inner of OUTPUT_FOLDERS) {
    const name = `outputs/${inner}`;
    const isThere = await lstat(join(folder, name)).catch(() => false);
    lists.push(isThere ? await findFiles(join(folder, name), { name, bounds: folder }) : []);
  }
  if (sizeOf(lists.flat()) > maxAppOutputMib * MIB) throw tooMuchOutput('outputs', maxAppOutputMib);
  return lists;
}

export async function collectOutputs(folder: string, maxAppOutputMib: number): Promise<ProgramResult> {
  const [solutions, statistics, assets] = await findOutputs(folder, maxAppOutputMib);
  if (solutions.length === 0) throw invalid('outputs/solutions', 'is empty; the program must write its solution there');
  const name = `outputs/statistics/${STATISTICS_FILE}`;
  const wanted = statistics.filter(({ path }) => path === STATISTICS_FILE);
  if (sizeOf(wanted) > MOST_STATISTICS_BYTES) throw invalid(name, `must be at most ${MOST_STATISTICS_BYTES} bytes`);
  const [file] = await readAll(wanted);
  const listed = (await readAll(assets)).map(({ path, bytes }) => ({ name: path, content: bytes }));
  return readFiles(await packFiles(contentsOf(solutions)), file && { name, bytes: file.bytes }, listed);
}

async function readAll(files: readonly FoundFile[]): Promise<PackedFile[]> {
  const read = [];
  for await (const file of contentsOf(files)) read.push(file);
  return read;
}
