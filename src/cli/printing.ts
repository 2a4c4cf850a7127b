import { jsonLine, printable } from '../base/printable.js';
import { toPlainJson } from '../schema/plain-json.js';
import { table } from './table.js';

/** For people on a terminal, and as JSON anywhere else. `typeName` is within the package `dray`. */
export function print(typeName: string, message: object, lines: () => readonly string[]): void {
  process.stdout.write(
    process.stdout.isTTY ? `${lines().join('\n')}\n` : jsonLine(toPlainJson(`dray.${typeName}`, message)),
  );
}

export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function listing(noun: string, heads: readonly string[], rows: readonly (readonly string[])[]): string[] {
  return rows.length > 0 ? table([heads, ...rows], heads.length) : [`No ${noun}.`];
}

/** Those that have a value. */
export function facts(rows: Readonly<Record<string, string | undefined>>): string[] {
  return table(
    Object.entries(rows).flatMap(([name, value]) => (value ? [[name, value]] : [])),
    2,
  );
}

export function assignments(options: Readonly<Record<string, string>>): string {
  return Object.entries(options)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ');
}
