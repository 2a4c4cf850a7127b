// What is kept of the files that a run was made from, so that its plans can be shown in their terms.
import { DrayError } from '../base/errors.js';
import type { ModelFiles } from '../formats/model-file.js';
import type { InputFile } from '../formats/sheets/choose-sheets.js';
import type { Travel } from '../formats/sheets/day.js';
import type { SheetRequest } from '../formats/sheets/index.js';

interface StoredFile {
  readonly name: string;
  readonly base64: string;
}

/** It is stored as JSON, so fields may be added but not changed. */
export interface Origin {
  readonly warnings: readonly string[];
  readonly sheets?: { readonly travel: Travel; readonly file: StoredFile; readonly fleet?: StoredFile };
}

export function sheetsOrigin({ file, fleet }: ModelFiles, travel: Travel): Origin['sheets'] {
  const stored = ({ name, bytes }: InputFile): StoredFile => ({ name, base64: Buffer.from(bytes).toString('base64') });
  return { travel, file: stored(file), fleet: fleet && stored(fleet) };
}

export function readOrigin(bytes: Uint8Array | undefined): Origin {
  return bytes ? (JSON.parse(Buffer.from(bytes).toString()) as Origin) : { warnings: [] };
}

/** Undefined too if this release refuses the sheets: the run is then shown in its model's own terms. */
export async function sheetsOf({ sheets }: Origin): Promise<SheetRequest | undefined> {
  if (sheets === undefined) return undefined;
  const { travel, file, fleet } = sheets;
  const opened = ({ name, base64 }: StoredFile): InputFile => ({ name, bytes: Buffer.from(base64, 'base64') });
  const { readSheets } = await import('../formats/sheets/index.js');
  return readSheets(opened(file), fleet && opened(fleet), { travel, onWarning: () => undefined }).catch(
    (error: unknown) => (error instanceof DrayError ? undefined : Promise.reject(error)),
  );
}
