import picomatch from 'picomatch';
import { findFiles, type FoundFile } from '../folder-files.js';
import { MANIFEST_FILE } from '../manifest.js';
import { PYTHON_BUNDLE, foldersOf } from '../paths.js';

/** A store holds every secret and its key, so no pattern takes it in. */
const NEVER_PACKED = new Set(['.git', '.dray', PYTHON_BUNDLE]);

/** The files that the manifest's patterns choose, and itself. The last pattern that matches a file, or a folder of it, decides. */
export async function selectFiles(
  folder: string,
  patterns: readonly string[],
): Promise<{ files: FoundFile[]; idle: string[] }> {
  const rules = patterns.map((pattern) => {
    const glob = pattern.replace(/^!/, '');
    const test = picomatch(glob, { dot: true });
    return {
      pattern,
      isExclusion: glob !== pattern,
      matches: (path: string) => [...foldersOf(path), path].some((part) => part === glob || test(part)),
      mayMatchWithin: leadsInto(glob),
    };
  });
  const wants = (path: string, isFolder: boolean): boolean => {
    if (NEVER_PACKED.has(path.split('/').at(-1)!)) return false;
    const decider = rules.findLast(
      (rule) => rule.matches(path) || (isFolder && !rule.isExclusion && rule.mayMatchWithin(path)),
    );
    return path === MANIFEST_FILE || (decider !== undefined && !decider.isExclusion);
  };
  const files = await findFiles(folder, { name: folder, wants });
  const idle = rules.filter((rule) => !rule.isExclusion && !files.some(({ path }) => rule.matches(path)));
  return { files, idle: idle.map(({ pattern }) => pattern) };
}

/** Whether a folder's path fits the start of the pattern, so that it is worth looking in. */
function leadsInto(glob: string): (folder: string) => boolean {
  const parts = glob.split('/');
  // Past this part, the depth at which a name stands is not known.
  const open = parts.findIndex((part) => /\*\*|[{(][^})]*$/.test(part));
  const tests = parts.slice(0, open < 0 ? -1 : open).map((part) => picomatch(part, { dot: true }));
  return (folder) =>
    folder.split('/').every((name, at) => (at < tests.length ? name === parts[at] || tests[at](name) : open >= 0));
}
