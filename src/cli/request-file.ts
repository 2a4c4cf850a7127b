import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { type Command } from 'commander';
import { DrayError } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';
import { ROUNDINGS } from '../formats/benchmarks/instance.js';
import type { ReadOptions } from '../formats/request.js';
import type { ModelKind, ModelRequest } from '../models/model.js';
import { flag, wholeNumber } from './flags.js';

export interface RequestFlags extends ReadOptions {
  readonly model: string;
}

/** Gives a command its file, and the flags that say how to read it. */
export function takingRequestFile(command: Command): Command {
  return command
    .argument(
      '<file>',
      'a request or model as JSON, text format or binary, or a benchmark file such as VRPLIB; - for stdin',
    )
    .addOption(flag('--model <kind>', 'the kind of model, such as routing, matrix, tsp or cvrptw').default('routing'))
    .addOption(flag('--rounding <rule>', "how a benchmark file's distances are rounded").choices(ROUNDINGS))
    .addOption(flag('--max-nesting <n>', 'deepest nesting of JSON or text format').argParser(wholeNumber(1, 1000)));
}

export async function loadRequest(
  file: string,
  flags: RequestFlags,
): Promise<{ model: ModelKind; request: ModelRequest }> {
  const { rounding, maxNesting } = flags;
  const [{ findModel }, { readRequest }, { readMessage }] = await Promise.all([
    import('../models/registry.js'),
    import('../formats/request.js'),
    import('../formats/message.js'),
  ]);
  const model = findModel(flags.model);
  const { bytes, name } = await readInput(file);
  if (model.name === 'routing') return { model, request: readRequest(bytes, name, { rounding, maxNesting }) };
  if (rounding)
    throw new DrayError('invalid', [{ path: '--rounding', message: 'is only for routing benchmark files' }]);
  return { model, request: readMessage(model.request, bytes, name, maxNesting) };
}

export async function readInput(file: string): Promise<{ bytes: Uint8Array; name: string }> {
  const name = file === '-' ? 'stdin' : file;
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new DrayError('invalid', [{ path: name, message: `cannot be read: ${describeSystemError(error)}` }]);
  });
  return { bytes, name };
}
