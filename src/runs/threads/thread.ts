import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Observer } from 'rxjs';
import type { StoredInput } from '../../models/model.js';
import { RunError, generalError, toFailure } from '../failure.js';
import type { FromWorker, Task, TaskEvent, ToWorker, WorkerSettings } from './messages.js';

// A worker cannot load TypeScript, so it runs the built file even when this one is run from source.
const WORKER_FILE = new URL('../../../dist/runs/threads/worker.js', import.meta.url);

export interface ThreadSettings extends WorkerSettings {
  readonly findInput: (id: string, owner: string) => Promise<StoredInput | undefined>;
  /** Absent, the heap is as large as Node makes it. */
  readonly maxHeapMib?: number;
}

/** The main thread's end of one worker. It keeps the process alive only while something waits for it. */
export class Thread {
  isAlive = true;
  private readonly worker: Worker;
  private observer?: Observer<TaskEvent>;
  private finalFrame?: TaskEvent;

  constructor(private readonly settings: ThreadSettings) {
    const { limits, maxFaults, maxHeapMib } = settings;
    this.worker = new Worker(WORKER_FILE, {
      workerData: { limits, maxFaults } satisfies WorkerSettings,
      resourceLimits: { maxOldGenerationSizeMb: maxHeapMib },
      // The host program's flags, such as --input-type or a loader, are not meant for this file.
      execArgv: [],
    });
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error) => this.die(this.explain(error)));
    this.worker.on('exit', (code) => this.die(generalError('internal', `the worker ended with exit code ${code}`)));
    this.worker.unref();
  }

  get isBusy(): boolean {
    return this.observer !== undefined;
  }

  /** Resolves once the worker has loaded its code. Call it straight after the constructor. */
  async load(): Promise<void> {
    this.worker.ref();
    await once(this.worker, 'message').catch((error: Error) => Promise.reject(this.explain(error)));
    this.worker.unref();
  }

  start(task: Task, observer: Observer<TaskEvent>): void {
    this.observer = observer;
    this.worker.ref();
    this.post(task);
  }

  /** Ends the worker whatever it is doing, and with it any threads that it started. */
  async kill(): Promise<void> {
    this.die(generalError('unavailable', 'the worker was shut down'));
    await this.worker.terminate();
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    switch (message.type) {
      case 'loaded':
        return;
      case 'find':
        return void this.answer(message);
      case 'done':
        return this.finish();
      case 'failed':
        return this.release()?.error(new RunError(message.failure));
      default:
        if (message.type === 'frame' && message.frame.kind === 'final') this.finalFrame = message;
        else this.observer?.next(message);
    }
  }

  /** The final frame waits for this, so that a caller who sends its next request at once finds the worker free. */
  private finish(): void {
    const { finalFrame } = this;
    const observer = this.release();
    if (finalFrame) observer?.next(finalFrame);
    observer?.complete();
  }

  private async answer({ id, owner }: { id: string; owner: string }): Promise<void> {
    try {
      this.post({ type: 'found', id, input: await this.settings.findInput(id, owner) });
    } catch (error) {
      this.die(error);
      await this.kill();
    }
  }

  private release(): Observer<TaskEvent> | undefined {
    const { observer } = this;
    this.observer = this.finalFrame = undefined;
    this.worker.unref();
    return observer;
  }

  private die(error: unknown): void {
    this.isAlive = false;
    this.release()?.error(error);
  }

  private explain(error: NodeJS.ErrnoException): Error {
    if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return new RunError(toFailure(error));
    const { maxHeapMib } = this.settings;
    const limit = maxHeapMib === undefined ? '' : ` (maxWorkerMib is ${maxHeapMib})`;
    return generalError('exhausted', `the worker ran out of memory${limit}`);
  }
}
