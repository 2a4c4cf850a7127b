import type { Fault } from '../errors.js';
import type { Declaration } from './declaration.js';
import type { Assignment, OptionSource } from './sources.js';
import { OptionTable } from './table.js';

const FLAG = /^(--?([a-z][^=]*))(?:=(.*))?$/is;

/** Arguments such as `-a.b 1`, `--a.b=1`, or `-a.b` alone for a boolean. Anything else is a fault. */
export function fromFlags(args: readonly string[]): OptionSource {
  return function* (table) {
    for (let at = 0; at < args.length;) {
      const { found, length } = readFlag(table, args, at);
      yield found;
      at += length;
    }
  };
}

/** Parts the flags that are declared or `alike`, with their values, from the arguments that are for another parser. */
export function splitFlags(
  declaration: Declaration,
  args: readonly string[],
  alike?: RegExp,
): { own: string[]; rest: string[] } {
  const table = new OptionTable(declaration);
  const own: string[] = [];
  const rest: string[] = [];
  let at = 0;
  while (at < args.length && args[at] !== '--') {
    const name = FLAG.exec(args[at])?.[2] ?? '';
    const isOwn = table.find(name) !== undefined || alike?.test(name);
    const end = at + (isOwn ? readFlag(table, args, at).length : 1);
    (isOwn ? own : rest).push(...args.slice(at, end));
    at = end;
  }
  return { own, rest: [...rest, ...args.slice(at)] };
}

function readFlag(
  table: OptionTable,
  args: readonly string[],
  at: number,
): { found: Assignment | Fault; length: 1 | 2 } {
  const match = FLAG.exec(args[at]);
  if (!match) return { found: { path: args[at], message: 'is neither a flag nor the value of one' }, length: 1 };
  const [, path, name] = match;
  const attached: string | undefined = match[3];
  const next = attached === undefined && !FLAG.test(args[at + 1] ?? '') ? args.at(at + 1) : undefined;
  const length = next === undefined ? 1 : 2;

  const option = table.find(name);
  if (!option) return { found: { path, message: table.describeUnknown(name) }, length };
  if (option.spec.type === 'boolean' && !/^(true|false)$/i.test(next ?? '')) {
    return { found: { option, path, raw: attached ?? true }, length: 1 };
  }
  const raw = attached ?? next;
  return { found: raw === undefined ? { path, message: 'needs a value' } : { option, path, raw }, length };
}
