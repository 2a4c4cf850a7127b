import { isAbsolute, relative, sep } from 'node:path';
import { invalid } from '../base/errors.js';

const LONGEST_PATH = 1000;
const LONGEST_PART_BYTES = 255;

/** Where a Python app's requirements are bundled. */
export const PYTHON_BUNDLE = '.dray-python';
/** Too large to copy for each run, so all runs of a version share them. */
export const SHARED_FOLDERS: readonly string[] = ['node_modules', PYTHON_BUNDLE];

/** The path with no `.` parts; empty for the folder itself. It throws unless the path stays within its folder. */
export function innerPath(place: string, path: string): string {
  const parts = path.split('/').filter((part) => part !== '' && part !== '.');
  if (/^(\/|[a-z]:\/)/i.test(path) || parts.includes('..'))
    throw invalid(place, 'must be a relative path that stays within its folder', path);
  if (path.includes('\\') || path.includes('\0')) throw invalid(place, 'must have no backslash or NUL', path);
  if (path.length > LONGEST_PATH || parts.some((part) => Buffer.byteLength(part) > LONGEST_PART_BYTES))
    throw invalid(place, 'is too long a path', path);
  return parts.join('/');
}

/** Both must be real paths. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Those of `a/b/c` are `a` and `a/b`. */
export function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}
