import { DrayError, type Fault } from '../errors.js';
import type { Declaration, GivenValues, OptionValue, OptionValues } from './declaration.js';
import type { OptionSource } from './sources.js';
import { OptionTable } from './table.js';
import { readValue } from './values.js';

const MOST_SHOWN = 60;

export interface ResolvedOptions<D> {
  /** The effective options as nested JSON, with durations in nanoseconds. */
  readonly values: OptionValues<D>;
  /** Only those that a source gave, in the same form. `fromJson` can lay them over other sources later. */
  readonly given: GivenValues<D>;
  /** By the declared, dotted name. */
  isGiven(name: string): boolean;
}

/**
 * A later source wins over an earlier one, and any over the defaults. Within one source a repeated list grows, and any
 * other option takes its last value. Throws one `DrayError` with the faults of all the sources.
 */
export function resolveOptions<const D extends Declaration>(
  declaration: D,
  ...sources: readonly OptionSource[]
): ResolvedOptions<D> {
  const table = new OptionTable(declaration);
  const faults: Fault[] = [];
  const given = new Map(sources.flatMap((source) => [...readSource(table, source, faults)]));
  if (faults.length > 0) throw new DrayError('invalid', faults);
  return {
    values: nest(table.options.map(({ name, fallback }) => [name, given.get(name) ?? fallback])) as OptionValues<D>,
    given: nest(given) as GivenValues<D>,
    isGiven: (name) => given.has(name),
  };
}

function readSource(table: OptionTable, source: OptionSource, faults: Fault[]): Map<string, OptionValue> {
  const values = new Map<string, OptionValue>();
  for (const found of source(table)) {
    if (!('option' in found)) {
      faults.push(found);
      continue;
    }
    const { option, path, raw } = found;
    const reading = readValue(option.spec, raw);
    if ('problem' in reading) {
      faults.push({ path, message: reading.problem, value: show(raw) });
    } else {
      const earlier = values.get(option.name);
      values.set(option.name, Array.isArray(earlier) ? earlier.concat(reading.value) : reading.value);
    }
  }
  return values;
}

function nest(entries: Iterable<readonly [string, OptionValue | undefined]>): unknown {
  const root: Record<string, unknown> = {};
  for (const [name, value] of entries) {
    const keys = name.split('.');
    let group = root;
    for (const key of keys.slice(0, -1)) {
      if (!Object.hasOwn(group, key)) group[key] = {};
      group = group[key] as Record<string, unknown>;
    }
    if (value !== undefined) group[keys.at(-1)!] = structuredClone(value);
  }
  return root;
}

function show(raw: unknown): string {
  const text = typeof raw === 'string' || typeof raw === 'object' ? JSON.stringify(raw) : String(raw as number);
  return text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}…` : text;
}
