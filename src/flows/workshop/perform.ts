// Calls a step's function, in whichever process has it. A step's process loads this, so it must stay light.
import { format } from 'node:util';
import { DrayError } from '../../base/errors.js';
import type { Context, FlowDefinition } from '../define/types.js';
import type { Values } from '../launch/params.js';
import type { FlowClient } from '../store/client-types.js';
import { encodeValue, type Encoded } from '../values.js';
import { REPORT, RESULT, type Artifacts, type Attempt, type Kit, type TaskOrder } from './messages.js';

export async function perform(
  flow: FlowDefinition,
  { runId, params, config, place }: Kit,
  files: Values,
  { step, input, index, copy, attempt }: TaskOrder,
  { signal, write }: Pick<Attempt, 'signal' | 'write'>,
): Promise<Artifacts> {
  const artifacts = new Map<string, Encoded>();
  const keep = (name: string, encoded: Encoded): void => {
    if (artifacts.has(name)) throw new Error(`the task already has the artifact ${name}`);
    artifacts.set(name, encoded);
  };
  const logAs =
    (prefix: string) =>
    (...words: unknown[]) =>
      write(`${prefix}${format(...words)}\n`);
  let client: Promise<FlowClient> | undefined;
  const context: Context = {
    runId,
    params,
    config,
    // Bytes cannot be frozen.
    files: Object.freeze(
      Object.fromEntries(
        Object.entries(files).map(([name, file]) => [name, file instanceof Uint8Array ? file.slice() : file]),
      ),
    ),
    index,
    copy,
    attempt,
    signal,
    logger: { info: logAs(''), warn: logAs('warning: '), error: logAs('error: ') },
    artifact(name, value) {
      if (!/^[a-z\d][\w.-]{0,99}$/i.test(name) || name === RESULT || name === REPORT)
        throw new Error(
          `an artifact's name must be letters, digits, dots, hyphens or underscores, and not result or report; got ${name}`,
        );
      keep(name, encodeValue(value instanceof Uint8Array ? new Uint8Array(value) : value, name));
    },
    report: (html) => keep(REPORT, { type: 'html', bytes: Buffer.from(html) }),
    flows: () => (client ??= import('../store/client.js').then(({ openClient }) => openClient(place))),
  };
  try {
    keep(RESULT, encodeValue(await flow.steps.find(({ name }) => name === step)!.run!(input, context), RESULT));
    return Object.fromEntries(artifacts);
  } catch (error) {
    if (error instanceof Error && !(error instanceof DrayError) && !signal.aborted) write(`${ownStack(error)}\n`);
    throw error;
  } finally {
    await client?.then((opened) => opened.close()).catch(() => undefined);
  }
}

/** Without the frames of this file and those that called it. */
function ownStack({ stack = '' }: Error): string {
  return stack.replace(/\n +at (async )?(\S+\.)?perform \([^]*/, '');
}
