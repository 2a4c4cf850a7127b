import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { failed } from '../targets/trial.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export interface Process {
  /** What it printed once it was ready. */
  readonly greeting: string;
  stop(): Promise<void>;
}

export interface Server extends Process {
  readonly address: string;
  readonly httpAddress: string;
}

export async function startDray(args: readonly string[]): Promise<Process> {
  const child = spawn(process.execPath, [MAIN, ...args, '--log-level=error'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  const [greeting] = await Promise.race([once(child.stdout, 'data'), ended]);
  if (child.exitCode !== null) throw failed(`dray ${args[0]}`, 'did not start');
  const stop = async (): Promise<void> => {
    child.kill();
    await ended;
  };
  return { greeting: String(greeting), stop };
}

/** Does the work against a server that has an empty folder of its own. */
export async function withServer<T>(flags: readonly string[], work: (server: Server) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'dray-bench-'));
  try {
    const server = await startDray(['serve', '--grpc-port=0', '--http-port=0', `--data-dir=${folder}`, ...flags]);
    const [, address = '', httpAddress = ''] = /gRPC on (\S+) and HTTP on (\S+)/.exec(server.greeting) ?? [];
    return await work({ ...server, address, httpAddress }).finally(() => server.stop());
  } finally {
    await rm(folder, { recursive: true });
  }
}
