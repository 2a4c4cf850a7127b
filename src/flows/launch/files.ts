import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { DrayError, fieldError, within, type Fault } from '../../base/errors.js';
import { readInput } from '../../base/read-input.js';
import { digestOf } from '../../runs/store/contents.js';
import type { FlowDefinition } from '../define/types.js';
import { defaultOf, flagOf, matchNames } from './params.js';

const MOST_MIB = 500;

/** It is stored as JSON, so fields may be added but not changed. */
export interface FileDescriptor {
  readonly fileName: string;
  /** The SHA-256 of its content. */
  readonly hash: string;
  readonly size: number;
  /** Absent for bytes. */
  readonly encoding?: string;
}

export interface HeldFile extends FileDescriptor {
  readonly bytes: Uint8Array;
}

/** Reads each once. A default path is from `folder`. */
export async function readFiles(
  flow: FlowDefinition,
  given: Readonly<Record<string, string>>,
  config: unknown,
  folder: string,
): Promise<Record<string, HeldFile>> {
  const declared = flow.files ?? {};
  const faults: Fault[] = [];
  const explicit = matchNames(given, Object.keys(declared), 'file', faults);
  const files: Record<string, HeldFile> = {};
  for (const [name, file] of Object.entries(declared)) {
    const usual =
      explicit.has(name) || file.required
        ? undefined
        : ((await defaultOf(flow, name, file, config)) as string | undefined);
    const path = explicit.get(name) ?? (usual === undefined ? undefined : resolve(folder, usual));
    if (path === undefined && file.required)
      faults.push({ path: flagOf(name), message: 'is required: give the path of a file' });
    if (path === undefined) continue;
    if (((await stat(path).catch(() => undefined))?.size ?? 0) > MOST_MIB * 2 ** 20)
      throw fieldError(
        'exhausted',
        flagOf(name),
        `is over ${MOST_MIB} MiB; let a step read a file so large from where it is`,
        path,
      );
    const { bytes } = await within(`${flagOf(name)}: `, () => readInput(path));
    const encoding = file.text === false ? undefined : (file.encoding ?? markedEncoding(bytes));
    files[name] = { fileName: basename(path), hash: await digestOf(bytes), size: bytes.length, encoding, bytes };
  }
  if (faults.length > 0) throw new DrayError('invalid', faults);
  return files;
}

export function descriptorsOf(files: Readonly<Record<string, HeldFile>>): Record<string, FileDescriptor> {
  return Object.fromEntries(
    Object.entries(files).map(([name, { fileName, hash, size, encoding }]) => [
      name,
      { fileName, hash, size, encoding },
    ]),
  );
}

function markedEncoding([first, second]: Uint8Array): string {
  return first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}
