import { suggest } from '../suggest.js';
import type { Declaration, OptionSpec, OptionValue } from './declaration.js';
import { isOptionType, readValue } from './values.js';

const NAME = /^[a-z]\w*(\.[a-z]\w*)*$/i;
const MOST_NAMES_LISTED = 12;
const IMPLIED_DEFAULTS: Partial<Record<OptionSpec['type'], OptionValue>> = { boolean: false, list: [] };

export interface Option {
  /** Dotted. */
  readonly name: string;
  readonly spec: OptionSpec;
  readonly fallback: OptionValue | undefined;
  /** The name and then its aliases. */
  readonly names: readonly string[];
}

/** Keeps a declaration's exact type, and throws at once if it contradicts itself. */
export function declareOptions<const D extends Declaration>(declaration: D): D {
  return new OptionTable(declaration).declaration;
}

export function variableName(name: string): string {
  return name.toUpperCase().replaceAll('.', '_');
}

/** A declaration's options, by any of their spellings. */
export class OptionTable<D extends Declaration = Declaration> {
  readonly declaration: D;
  readonly options: readonly Option[];
  private readonly bySpelling = new Map<string, Option>();

  constructor(declaration: D) {
    this.declaration = declaration;
    this.options = flatten(declaration, '');
    for (const option of this.options) {
      for (const name of option.names) {
        if ((this.find(name) ?? option) !== option) throw mistake(name, 'is declared twice');
        this.bySpelling.set(simplify(name), option);
      }
    }
    const both = this.options.find(({ name }) => this.isGroup(name));
    if (both) throw mistake(both.name, 'is also a group of options');
  }

  find(name: string): Option | undefined {
    return this.bySpelling.get(simplify(name));
  }

  isGroup(name: string): boolean {
    const start = `${simplify(name)}.`;
    return [...this.bySpelling.keys()].some((spelling) => spelling.startsWith(start));
  }

  /** What to say of a name that `find` does not know. */
  describeUnknown(name: string): string {
    const names = this.options.flatMap((option) => option.names);
    if (names.length === 0) return 'is not an option; there are none';
    const advice = suggest(name, names);
    const isLongList = !advice.endsWith('?') && names.length > MOST_NAMES_LISTED;
    return isLongList ? 'is not an option' : `is not an option; ${advice}`;
  }
}

function simplify(name: string): string {
  return name.toLowerCase().replaceAll(/[_-]/g, '');
}

function flatten(declaration: Declaration, prefix: string): Option[] {
  return Object.entries(declaration).flatMap(([key, entry]) => {
    const name = prefix + key;
    if (typeof entry !== 'object' || entry === null) throw mistake(name, 'must be { type, default, help } or a group');
    // A group may hold an option that is called "type".
    if (typeof entry.type !== 'string') return flatten(entry as Declaration, `${name}.`);
    return [toOption(name, entry as OptionSpec)];
  });
}

function toOption(name: string, spec: OptionSpec): Option {
  const names = [name, ...(spec.aliases ?? [])];
  const malformed = names.find((each) => !NAME.test(each));
  if (malformed !== undefined) throw mistake(malformed, 'must be words of letters, digits and _, joined by dots');
  if (!isOptionType(spec.type)) throw mistake(name, `has the unknown type "${spec.type}"`);
  if (spec.default === undefined) return { name, spec, names, fallback: IMPLIED_DEFAULTS[spec.type] };
  const reading = readValue(spec, spec.default);
  if ('problem' in reading) throw mistake(name, `has a default that ${reading.problem}`);
  return { name, spec, names, fallback: reading.value };
}

/** The programmer's, not the user's. */
function mistake(name: string, problem: string): TypeError {
  return new TypeError(`The option "${name}" ${problem}.`);
}
