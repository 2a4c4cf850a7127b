import { invalid } from '../base/errors.js';
import { printable } from '../base/printable.js';

const ID = /^[a-z\d][\w.-]{0,63}$/i;
const LONGEST = { name: 200, description: 4000 };

export interface Named {
  readonly id: string;
  readonly name: string;
  readonly description: string;
}

/** Other text names nothing, and is kept from the database, which refuses some characters. A run's id may be long. */
export function mayBeId(text: string): boolean {
  return /^[\w.-]{1,100}$/.test(text);
}

export function checkId(path: string, id: string): string {
  if (ID.test(id)) return id;
  if (id === '') throw invalid(path, 'is required');
  throw invalid(
    path,
    'must be 1 to 64 letters, digits, dots, hyphens or underscores, and begin with a letter or a digit',
    id,
  );
}

export function checkName(name: string): string {
  if (name.length <= LONGEST.name && printable(name) === name) return name;
  throw invalid('name', `must be one line of at most ${LONGEST.name} characters`, name);
}

/** With the id for a name, if there is none. */
export function checkNamed({ id, name, description }: Named, idPath = 'id'): Named {
  if (description.length > LONGEST.description || description.includes('\0'))
    throw invalid('description', `must be text of at most ${LONGEST.description} characters`);
  return { id: checkId(idPath, id), name: checkName(name) || id, description };
}

/** The nearest thing to a file's name that is an id, with room for a suffix. */
export function idFrom(fileName: string): string {
  const stem = fileName.replace(/(?<=.)\.(tar\.gz|\w{1,8})$/, '').normalize('NFKD');
  const words = stem.replaceAll(/\p{M}/gu, '').replaceAll(/[^\w.-]+/g, '-');
  return (
    words
      .replace(/^[_.-]+/, '')
      .slice(0, 50)
      .replace(/-$/, '') || 'input'
  );
}
