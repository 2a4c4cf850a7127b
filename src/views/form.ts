// The form with which the dashboard starts a run.
import { DrayError, type Fault } from '../base/errors.js';
import type { ModelFileOptions, ModelFiles } from '../formats/model-file.js';
import { ROUNDINGS } from '../formats/request.js';
import { gridOf, type InputFile } from '../formats/sheets/choose-sheets.js';
import { isSheetFile } from '../formats/sheets/signature.js';
import type { Role } from '../formats/sheets/vocabulary.js';
import { printable } from '../base/printable.js';

const LONGEST_NAME = 200;
const FIELDS = ['file', 'model', 'rounding'];

/** The readers speak of the command line's flags. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/(add )?--fleet FILE/, 'choose a file of vehicles along with it'],
  [/; the orders come first, and the fleet after --fleet/, ''],
  [/with --fleet a sheet of orders/, 'sheets of orders and vehicles'],
];

export interface Form extends Pick<ModelFileOptions, 'model' | 'rounding'> {
  readonly files: ModelFiles;
}

export async function readForm(bytes: Uint8Array, contentType: string): Promise<Form> {
  const body = new Response(new Uint8Array(bytes), { headers: { 'Content-Type': contentType } });
  const form = await body.formData().catch(() => Promise.reject(refusal('body', 'must be multipart/form-data')));
  const unknown = [...form.keys()].find((name) => !FIELDS.includes(name));
  if (unknown !== undefined) throw refusal(unknown, `is not a field; they are ${FIELDS.join(', ')}`);
  const [model, rounding] = ['model', 'rounding'].map((name) => {
    const value = form.get(name);
    if (value === null || typeof value === 'string') return value || undefined;
    throw refusal(name, 'must be text');
  });
  const rule = ROUNDINGS.find((known) => known === rounding);
  if (rounding && !rule) throw refusal('rounding', `must be one of ${ROUNDINGS.join(', ')}`);

  const files: InputFile[] = [];
  for (const part of form.getAll('file')) {
    if (typeof part === 'string') throw refusal('file', 'must be a file');
    files.push({ name: printable(part.name).slice(-LONGEST_NAME), bytes: new Uint8Array(await part.arrayBuffer()) });
  }
  return { files: await inRoles(files), model, rounding: rule };
}

/** Two files may come in either order. */
export async function inRoles(files: readonly InputFile[]): Promise<ModelFiles> {
  const [first, second] = files;
  if (files.length === 1) return { file: first };
  if (files.length !== 2 || !files.some(({ bytes, name }) => isSheetFile(bytes, name))) {
    throw refusal('', `choose one file, or two sheets with orders and vehicles, rather than ${files.length} files`);
  }
  const suits = (file: InputFile, role: Role): Promise<number> =>
    gridOf(file, role, false).then(
      () => 1,
      () => 0,
    );
  const asGiven = (await suits(first, 'orders')) + (await suits(second, 'fleet'));
  const swapped = (await suits(second, 'orders')) + (await suits(first, 'fleet'));
  return swapped > asGiven ? { file: second, fleet: first } : { file: first, fleet: second };
}

export function inFormTerms(fault: Fault): Fault {
  const message = REWORDINGS.reduce((text, [flag, words]) => text.replace(flag, words), fault.message);
  return { ...fault, path: fault.path.replace(/^--(?=(model|rounding)$)/, ''), message };
}

function refusal(path: string, message: string): DrayError {
  return new DrayError('invalid', [{ path, message }]);
}
