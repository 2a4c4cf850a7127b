import { jsonLine, printable } from '../../base/printable.js';
import { plainJson } from '../../flows/values.js';

/** As JSON, which a terminal gets indented. Bytes by themselves go as they are, except to a terminal. */
export function printValue(value: unknown): void {
  const { stdout } = process;
  if (value instanceof Uint8Array && !stdout.isTTY) return void stdout.write(value);
  const json = plainJson(value, 'result');
  stdout.write(
    stdout.isTTY ? `${JSON.stringify(json, null, 2).split('\n').map(printable).join('\n')}\n` : jsonLine(json),
  );
}

export function printEither(value: unknown, lines: () => readonly string[]): void {
  if (process.stdout.isTTY) process.stdout.write(`${lines().join('\n')}\n`);
  else printValue(value);
}
