import type { Declaration, OptionSpec } from './declaration.js';
import { resolveOptions } from './resolve.js';
import type { OptionSource } from './sources.js';
import { OptionTable } from './table.js';

/** The same options, with a source's values for their defaults. */
export function withDefaults<D extends Declaration>(declaration: D, source: OptionSource): D {
  const { values } = resolveOptions(declaration, source);
  const specs = new OptionTable(declaration).options.map(({ name, spec }) => {
    const value = name.split('.').reduce<unknown>((group, key) => (group as Record<string, unknown>)[key], values);
    return [name, { ...spec, default: value } as OptionSpec];
  });
  return Object.fromEntries(specs);
}
