import type { Fault } from '../errors.js';
import { variableName, type Option, type OptionTable } from './table.js';

/** A value for an option, not yet checked. `path` is the name as the user wrote it. */
export interface Assignment {
  readonly option: Option;
  readonly path: string;
  readonly raw: unknown;
}

export type OptionSource = (table: OptionTable) => Iterable<Assignment | Fault>;

/** Names and values, such as an HTTP query. A boolean with an empty value is true. */
export function fromPairs(pairs: Iterable<readonly [string, string]>): OptionSource {
  const listed = [...pairs];
  return (table) =>
    listed.map(([path, text]) => {
      const option = table.find(path);
      if (!option) return { path, message: table.describeUnknown(path) };
      return { option, path, raw: text === '' && option.spec.type === 'boolean' ? true : text };
    });
}

/** `a.b_c` is `A_B_C` or `A_BC`, after any prefix. An empty variable counts as unset. */
export function fromVariables(variables: Readonly<Record<string, string | undefined>>, prefix = ''): OptionSource {
  return (table) =>
    table.options.flatMap((option) => {
      const path = option.names
        .flatMap((name) => [name, name.replaceAll('_', '')])
        .map((name) => prefix + variableName(name))
        .find((name) => variables[name]);
      return path === undefined ? [] : [{ option, path, raw: variables[path] }];
    });
}

/** An object with nested or dotted keys, found at `path` in its document. Null counts as absent. */
export function fromJson(json: unknown, path = 'options'): OptionSource {
  function* walk(table: OptionTable, raw: unknown, name: string): Iterable<Assignment | Fault> {
    if (raw === undefined || raw === null) return;
    const place = [path, name].filter(Boolean).join('.');
    const option = table.find(name);
    const isObject = typeof raw === 'object' && !Array.isArray(raw);
    if (option) {
      yield { option, path: place, raw };
    } else if (name !== '' && !table.isGroup(name)) {
      // A whole name is nearer to the one that was meant than its first part is.
      yield { path: place, message: table.describeUnknown([name, ...firstKeys(raw)].join('.')) };
    } else if (isObject) {
      for (const [key, value] of Object.entries(raw)) yield* walk(table, value, name ? `${name}.${key}` : key || '""');
    } else {
      yield { path: place, message: 'must be an object of options' };
    }
  }
  return (table) => walk(table, json, '');
}

function firstKeys(raw: unknown, depth = 4): string[] {
  if (depth === 0 || typeof raw !== 'object' || raw === null || Array.isArray(raw)) return [];
  return Object.entries(raw)
    .slice(0, 1)
    .flatMap(([key, value]) => [key, ...firstKeys(value, depth - 1)]);
}
