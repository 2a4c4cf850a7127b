import { createInterface } from 'node:readline';
import { printable } from '../base/printable.js';
import { generalError } from '../runs/failure.js';

/** Throws unless the user agrees, or has passed `--confirm`. */
export async function confirmDeletion(flags: { readonly confirm?: true }, what: string): Promise<void> {
  if (flags.confirm) return;
  process.stderr.write(`Delete ${printable(what)}? [y/N] `);
  const lines = createInterface({ input: process.stdin });
  const { value: answer = '' } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!process.stdin.isTTY) process.stderr.write('\n');
  if (!/^y(es)?$/i.test(answer.trim()))
    throw generalError('invalid', 'nothing was deleted; answer yes, or pass --confirm');
}
