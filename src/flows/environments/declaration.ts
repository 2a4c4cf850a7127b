// What a flow and a step declare, merged into one request.
import { z } from 'zod';
import { mapping } from '../../formats/zod-faults.js';
import type { Environment, Versions } from '../define/types.js';

/** None may pass for a flag of an installer. */
const word = z.string().regex(/^[^\s-]\S*$/, 'must be one word, which does not begin with a hyphen');
const version = z
  .string()
  .regex(/^[\w\s.*+!<>=~^|,-]*$/, 'must be a version or a range, such as "1.4.2" or ">=1.4,<2"');
const packages = z
  .record(z.string(), version)
  .refine(
    (listed) => Object.keys(listed).every((name) => /^(\S+::)?[\w@][\w@./[\],-]*$/.test(name) && !name.startsWith('-')),
    "must have packages' names as its keys",
  );
const words = z.array(word).optional();
const OLDER = {
  pip_packages: packages.optional(),
  pip_sources: words,
  sources: words,
  name: word.optional(),
  pathspec: word.optional(),
  fetch_at_exec: z.boolean().optional(),
};
const NEWER_NAMES = {
  pip_packages: 'pypi.packages',
  pip_sources: 'pypi.extraIndices',
  sources: 'pypi.extraIndices',
  name: 'base',
  pathspec: 'base',
  fetch_at_exec: 'fetchAtExec',
};

export const ENVIRONMENT = mapping({
  npm: mapping({ packages: packages.optional(), registry: word.optional(), node: version.optional() }).optional(),
  pypi: mapping({
    packages: packages.optional(),
    extraIndices: words,
    python: version.optional(),
    ...OLDER,
  }).optional(),
  conda: mapping({ libraries: packages.optional(), channels: words, python: version.optional(), ...OLDER }).optional(),
  base: word.optional(),
  fetchAtExec: z.boolean().optional(),
  disabled: z.boolean().optional(),
  ...OLDER,
});

/** It is stored as JSON, so fields may be added but not changed. */
export interface Request {
  readonly npm?: { readonly packages: Versions; readonly registry?: string };
  readonly pypi?: { readonly packages: Versions; readonly extraIndices: readonly string[] };
  readonly conda?: { readonly libraries: Versions; readonly channels: readonly string[] };
  readonly node?: string;
  readonly python?: string;
}

export interface Declared extends Request {
  readonly base?: string;
  readonly fetchAtExec?: boolean;
}

/** Undefined if the step is to use the host's packages. */
export function mergeDeclared(
  layers: readonly (Environment | undefined)[],
  warn: (warning: string) => void,
): Declared | undefined {
  const given = layers.filter((layer) => layer !== undefined);
  if (given.length === 0 || given.some(({ disabled }) => disabled)) return undefined;
  return given.flatMap((layer) => modernise(layer, warn)).reduce(overlay, {});
}

/** The later's versions win, and the other packages of both are kept. */
export function overlay(earlier: Declared, later: Declared): Declared {
  const united = (a: readonly string[] = [], b: readonly string[] = []): string[] => [...new Set([...b, ...a])];
  const [npm, pypi, conda] = [earlier.npm ?? later.npm, earlier.pypi ?? later.pypi, earlier.conda ?? later.conda];
  return {
    npm: npm && {
      packages: override(earlier.npm?.packages, later.npm?.packages, String),
      registry: later.npm?.registry ?? npm.registry,
    },
    pypi: pypi && {
      packages: override(earlier.pypi?.packages, later.pypi?.packages, pythonName),
      extraIndices: united(earlier.pypi?.extraIndices, later.pypi?.extraIndices),
    },
    conda: conda && {
      libraries: override(earlier.conda?.libraries, later.conda?.libraries, (name) => name.split('::').at(-1)!),
      channels: united(earlier.conda?.channels, later.conda?.channels),
    },
    node: later.node ?? earlier.node,
    python: later.python ?? earlier.python,
    base: later.base ?? earlier.base,
    fetchAtExec: later.fetchAtExec ?? earlier.fetchAtExec,
  };
}

/** As PyPI compares them, and without any extras. */
export function pythonName(name: string): string {
  return name
    .replace(/\[.*/, '')
    .toLowerCase()
    .replaceAll(/[-_.]+/g, '-');
}

/** In order of name, so that equal requests are equal as text. */
function override(earlier: Versions = {}, later: Versions = {}, identify: (name: string) => string): Versions {
  const entries = new Map(
    [...Object.entries(earlier), ...Object.entries(later)].map((entry) => [identify(entry[0]), entry]),
  );
  return Object.fromEntries([...entries.values()].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function modernise(layer: Environment, warn: (warning: string) => void): Declared[] {
  const { npm, pypi, conda, base, fetchAtExec } = layer;
  const older = [layer, pypi, conda].flatMap((part): Declared[] => {
    for (const [key, newer] of Object.entries(NEWER_NAMES))
      if (part && key in part) warn(`${key} is an older name for ${newer}`);
    const {
      pip_packages: listed,
      pip_sources: indices = [],
      sources = [],
      name,
      pathspec,
      fetch_at_exec: isLate,
    } = part ?? {};
    const extraIndices = [...indices, ...sources];
    return [
      {
        pypi: listed || extraIndices.length > 0 ? { packages: listed ?? {}, extraIndices } : undefined,
        base: name ?? pathspec,
        fetchAtExec: isLate,
      },
    ];
  });
  const newer: Declared = {
    npm: npm && { packages: npm.packages ?? {}, registry: npm.registry },
    pypi: pypi && { packages: pypi.packages ?? {}, extraIndices: pypi.extraIndices ?? [] },
    // Older flows name only PyPI's packages under conda.
    conda:
      conda?.libraries || conda?.channels || conda?.python
        ? { libraries: conda.libraries ?? {}, channels: conda.channels ?? [] }
        : undefined,
    node: npm?.node,
    python: conda?.python ?? pypi?.python,
    base,
    fetchAtExec,
  };
  return [...older, newer];
}
