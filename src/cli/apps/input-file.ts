import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { invalid } from '../../base/errors.js';
import { printable } from '../../base/printable.js';
import { readInput } from '../../base/read-input.js';
import type { LabCalls } from '../with-lab.js';

/** A file or stdin as it is. A folder, or orders with their fleet, as an archive. */
export async function readAppInput(path: string, fleet?: string): Promise<{ name: string; content: Uint8Array }> {
  const name = path === '-' ? 'stdin' : printable(basename(resolve(path))).slice(-200);
  if ((await stat(path).catch(() => undefined))?.isDirectory()) {
    if (fleet !== undefined) throw invalid('--fleet', 'is only for a sheet of orders', path);
    return { name, content: await (await import('../../apps/push/pack.js')).packFolder(path) };
  }
  const { bytes } = await readInput(path);
  if (fleet === undefined) return { name, content: bytes };
  const { packFiles } = await import('../../apps/archive.js');
  const fleetName = basename(fleet) === name ? `fleet-${name}` : printable(basename(fleet));
  const files = [
    { path: name, bytes },
    { path: fleetName, bytes: (await readInput(fleet)).bytes },
  ];
  return { name, content: await packFiles(files) };
}

/** Resolves to their ids. A file that is kept already is not kept again. */
export async function keepInputs(
  { apps }: LabCalls,
  appId: string,
  paths: readonly string[],
  fleet?: string,
): Promise<string[]> {
  const ids = new Set<string>();
  for (const path of paths) ids.add((await apps.createInput({ appId, ...(await readAppInput(path, fleet)) })).id);
  return [...ids];
}
