import { lstat, mkdir, readFile, readdir, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DrayError } from '../base/errors.js';
import { printable } from '../base/printable.js';
import { describeSystemError } from '../base/system-error.js';

const PACKAGE = resolve(fileURLToPath(new URL('../..', import.meta.url)));

/** Writes all of an app's files or, if any is there already, none. */
export async function scaffold(template: string, folder: string): Promise<void> {
  const files = new Map([
    ['package.json', manifest(folder)],
    ...(await readTemplate('common')),
    ...(await readTemplate(template)),
  ]);
  const paths = [...files.keys()].map((name) => join(folder, name));
  const found = await Promise.all(paths.map((path) => lstat(path).catch(() => undefined)));
  const faults = paths
    .filter((_, at) => found[at])
    .map((path) => ({ path, message: 'is there already, so nothing was written; name another folder' }));
  if (faults.length > 0) throw new DrayError('conflict', faults);

  try {
    await mkdir(folder, { recursive: true });
    for (const [name, text] of files) await writeFile(join(folder, name), text, { flag: 'wx' });
  } catch (error) {
    throw new DrayError('invalid', [{ path: folder, message: `cannot be written to: ${describeSystemError(error)}` }]);
  }
  const made = `Made the ${template} app in ${printable(folder)}. In that folder, run:`;
  process.stdout.write(`${made}\n  npm install\n  node main.js < input.json\n`);
}

async function readTemplate(name: string): Promise<[name: string, text: string][]> {
  const folder = join(PACKAGE, 'templates', name);
  const names = await readdir(folder).catch((error: unknown) => {
    throw new DrayError('unavailable', [{ path: folder, message: `cannot be read: ${describeSystemError(error)}` }]);
  });
  return Promise.all(names.map(async (file) => [file, await readFile(join(folder, file), 'utf8')]));
}

/** The app uses this very copy of Dray, so it needs no registry. */
function manifest(folder: string): string {
  const words = basename(resolve(folder))
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const fields = {
    name: words?.join('-') ?? 'app',
    private: true,
    type: 'module',
    scripts: { start: 'node serve.js' },
    dependencies: { 'dray-routing': `file:${PACKAGE}` },
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}
