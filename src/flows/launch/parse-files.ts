// An included file's bytes as the value that steps get. A step's process loads this, so it must stay light.
import { invalid } from '../../base/errors.js';
import type { FlowDefinition } from '../define/types.js';
import { deepFreeze } from '../values.js';
import { attempting } from './check.js';
import type { HeldFile } from './files.js';

/** The modules that parsers are named in, by their paths as they were written. */
export type Modules = Readonly<Record<string, Record<string, unknown>>>;

/** `parsers.orders` is the export `orders` of the module `parsers`. */
export function splitParserName(name: string): [module: string, exported: string] {
  const dot = name.lastIndexOf('.');
  if (dot < 1) throw invalid('parse', 'must be a function, or a name such as "module.export"', name);
  return [name.slice(0, dot), name.slice(dot + 1)];
}

export function parserModulesOf({ files = {} }: FlowDefinition): string[] {
  return [
    ...new Set(
      Object.values(files).flatMap(({ parse }) => (typeof parse === 'string' ? splitParserName(parse)[0] : [])),
    ),
  ];
}

export async function parseFiles(
  flow: FlowDefinition,
  files: Readonly<Record<string, HeldFile>>,
  modules: Modules,
): Promise<Readonly<Record<string, unknown>>> {
  const values: Record<string, unknown> = {};
  for (const [name, { bytes, encoding, fileName }] of Object.entries(files)) {
    const place = `file ${name} (${fileName})`;
    // Unless it is streaming, Node takes Windows-1252 for Latin-1.
    const decode = (decoder: InstanceType<typeof TextDecoder>): string =>
      decoder.decode(new Uint8Array(bytes), { stream: true }) + decoder.decode();
    const content = encoding
      ? await attempting(place, `cannot be read as ${encoding}; give its encoding`, () =>
          decode(new TextDecoder(encoding, { fatal: true })),
        )
      : new Uint8Array(bytes);
    let { parse }: { parse?: unknown } = flow.files?.[name] ?? {};
    if (typeof parse === 'string') {
      const [module, exported] = splitParserName(parse);
      parse = modules[module][exported];
      if (typeof parse !== 'function')
        throw invalid(place, `has the parser ${module}.${exported}, which is not a function`);
    }
    const parser = parse as ((content: unknown) => unknown) | undefined;
    values[name] = parser ? await attempting(place, 'cannot be parsed', () => parser(content)) : content;
  }
  return deepFreeze(values);
}
