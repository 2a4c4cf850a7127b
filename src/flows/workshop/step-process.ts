import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { killGroup } from '../../apps/process/kill-group.js';
import type { Warden } from '../../apps/process/warden.js';
import type { Artifacts, Attempt, FromProcess, ToProcess } from './messages.js';

// The built file, even when this one is run from source.
const MAIN = fileURLToPath(new URL('../../../dist/flows/workshop/step-main.js', import.meta.url));
/** How long a task has to heed its signal. */
const ABORT_GRACE_MS = 300;
/** What a process wrote as it died is waited for this long. */
const LAST_WORDS_MS = 200;

export interface ProcessSettings {
  readonly node: string;
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** The launcher's end of a process that does tasks. */
export class StepProcess {
  isAlive = true;
  private readonly child: ChildProcess;
  private listener?: { write: Attempt['write']; resolve(artifacts: Artifacts): void; reject(error: Error): void };

  constructor(
    { node, cwd, env }: ProcessSettings,
    private readonly warden: Warden,
  ) {
    const options = { execPath: node, execArgv: ['--enable-source-maps'], cwd, env, detached: true };
    const child = (this.child = fork(MAIN, {
      ...options,
      serialization: 'advanced',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    }));
    if (child.pid !== undefined) warden.watch(child.pid);
    for (const pipe of [child.stdout, child.stderr]) pipe?.on('data', (chunk: Buffer) => this.listener?.write(chunk));
    child.on('message', (message: FromProcess) => {
      if (message.type === 'log') this.listener?.write(message.chunk);
      else if (message.type === 'done') this.listener?.resolve(message.artifacts);
      else this.listener?.reject(new Error(message.message));
    });
    child.on('error', (error) => {
      this.kill();
      this.listener?.reject(error);
    });
    child.on('exit', (code, signal) => {
      this.kill();
      const fail = (): void =>
        this.listener?.reject(
          new Error(`its process ${signal ? `was ended by ${signal}` : `exited with code ${code}`}`),
        );
      const timer = setTimeout(fail, LAST_WORDS_MS);
      child.once('close', () => {
        clearTimeout(timer);
        fail();
      });
    });
  }

  /** An abort ends the process, with all that it has started. */
  async ask(message: ToProcess, { signal, write }: Pick<Attempt, 'signal' | 'write'>): Promise<Artifacts> {
    signal.throwIfAborted();
    let timer: NodeJS.Timeout | undefined;
    const abort = (): void => {
      this.child.send({ type: 'abort' } satisfies ToProcess, () => undefined);
      timer = setTimeout(() => this.kill(), ABORT_GRACE_MS);
    };
    signal.addEventListener('abort', abort);
    try {
      return await new Promise((resolve, reject) => {
        this.listener = { write, resolve, reject };
        this.child.send(message, () => undefined);
      });
    } finally {
      this.listener = undefined;
      signal.removeEventListener('abort', abort);
      clearTimeout(timer);
      if (signal.aborted) this.kill();
    }
  }

  kill(): void {
    const { pid } = this.child;
    if (this.isAlive && pid !== undefined) {
      killGroup(pid);
      this.warden.forget(pid);
    }
    this.isAlive = false;
  }
}
