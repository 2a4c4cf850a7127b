import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describeSystemError } from '../../base/system-error.js';
import { generalError } from '../../runs/failure.js';
import { killGroup } from './kill-group.js';
import type { Warden } from './warden.js';

/** A process that has left the group may hold the pipes open, so they are read for only this long after the end. */
const PIPE_GRACE_MS = 1000;

export interface Program {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly env: Readonly<Record<string, string>>;
  readonly stdin?: Uint8Array;
  readonly onStdout: (chunk: Buffer) => void;
  readonly onStderr: (chunk: Buffer) => void;
}

/** Runs it in a process group of its own, of which nothing is left when this settles. It fails with an abort's reason. */
export async function runProgram(program: Program, warden: Warden, signal: AbortSignal): Promise<void> {
  const { command, cwd, env } = program;
  signal.throwIfAborted();
  const cannotStart = (error: unknown): Error =>
    generalError('conflict', `${JSON.stringify(command[0])} cannot be started: ${describeSystemError(error)}`);
  let child;
  try {
    child = spawn(command[0], command.slice(1), { cwd, env, detached: true });
    if (child.pid === undefined) await once(child, 'spawn');
  } catch (error) {
    throw cannotStart(error);
  }
  const { stdin, stdout, stderr } = child;
  const pid = child.pid!;
  const kill = (): void => killGroup(pid);
  warden.watch(pid);
  signal.addEventListener('abort', kill);
  stdout.on('data', program.onStdout);
  stderr.on('data', program.onStderr);
  // It need not read its input.
  stdin.on('error', () => undefined).end(program.stdin);

  const closed = once(child, 'close');
  const [code, ender] = (await once(child, 'exit')) as [number | null, string | null];
  kill();
  signal.removeEventListener('abort', kill);
  warden.forget(pid);
  const cutOff = setTimeout(() => [stdout, stderr].forEach((pipe) => pipe.destroy()), PIPE_GRACE_MS);
  await closed.finally(() => clearTimeout(cutOff));
  signal.throwIfAborted();
  if (code !== 0)
    throw generalError(
      'invalid',
      `the program ${ender ? `was ended by ${ender}` : `exited with code ${code}`}; see its log`,
    );
}
