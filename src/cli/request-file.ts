import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { type Command } from 'commander';
import { DrayError } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';
import { ROUNDINGS } from '../formats/benchmarks/instance.js';
import type { ReadOptions } from '../formats/request.js';
import type { SolveRequest } from '../gen/dray/routing/v1/service.js';
import { flag, wholeNumber } from './flags.js';

/** Gives a command its file, and the flags that say how to read it. */
export function takingRequestFile(command: Command): Command {
  return command
    .argument(
      '<file>',
      'a request or model as JSON, text format or binary, or a benchmark file such as VRPLIB; - for stdin',
    )
    .addOption(flag('--rounding <rule>', "how a benchmark file's distances are rounded").choices(ROUNDINGS))
    .addOption(flag('--max-nesting <n>', 'deepest nesting of JSON or text format').argParser(wholeNumber(1, 1000)));
}

export async function loadRequest(file: string, { rounding, maxNesting }: ReadOptions): Promise<SolveRequest> {
  const { bytes, name } = await readInput(file);
  const formats = await import('../formats/request.js');
  return formats.readRequest(bytes, name, { rounding, maxNesting });
}

export async function readInput(file: string): Promise<{ bytes: Uint8Array; name: string }> {
  const name = file === '-' ? 'stdin' : file;
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new DrayError('invalid', [{ path: name, message: `cannot be read: ${describeSystemError(error)}` }]);
  });
  return { bytes, name };
}
