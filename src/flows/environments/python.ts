import { satisfies } from 'semver';
import { environmentError, findProgram, runTool } from './tools.js';

const PROBE = 'import sys; print(*sys.version_info[:3], sep="."); print(sys.executable)';

export interface Python {
  /** The interpreter itself, which starts sooner than a version manager's stand-in. */
  readonly path: string;
  /** Such as `3.11`. Packages that are built for one run on any other with the same. */
  readonly series: string;
}

const probes = new Map<string, Promise<{ version: string; path: string } | undefined>>();

/** On the search path: `3.11`, `3.11.7`, `>=3.10,<3.13`, or with no version whichever `python3` is. */
export async function findPython(wanted = ''): Promise<Python> {
  const range = wanted.replaceAll(',', ' ').replace(/^==/, '');
  const others = Array.from({ length: 20 }, (_, at) => `3.${27 - at}`);
  for (const name of ['python3', ...others.map((series) => `python${series}`), 'python']) {
    const program = findProgram(name);
    if (program === undefined) continue;
    if (!probes.has(program)) probes.set(program, probe(program));
    const found = await probes.get(program);
    if (found && satisfies(found.version, range))
      return { path: found.path, series: found.version.split('.', 2).join('.') };
  }
  throw environmentError(
    `needs Python${wanted && ` ${wanted}`}, which is not on the search path; install it, or name it as conda.python`,
  );
}

function probe(program: string): Promise<{ version: string; path: string } | undefined> {
  return runTool('Python', [program, '-c', PROBE]).then(
    (printed) => {
      const [version, path] = printed.trim().split(/\r?\n/);
      return { version, path };
    },
    () => undefined,
  );
}
