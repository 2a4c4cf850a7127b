import { AsyncLocalStorage } from 'node:async_hooks';
import { availableParallelism } from 'node:os';

export interface JobOrder<Args extends readonly unknown[], Result> {
  readonly run: (...args: Args) => Result | Promise<Result>;
  readonly args?: Args;
  readonly name?: string;
  /** Anything by which the caller knows the job. */
  readonly reference?: unknown;
  /** If either throws, that is the job's error. */
  readonly onStart?: (job: Job<Result>) => void;
  readonly onDone?: (job: Job<Result>) => void;
}

export interface Job<Result = unknown> {
  readonly name?: string;
  readonly reference?: unknown;
  /** The job's own, which its code reaches by `Pool.current()`. */
  readonly storage: Map<unknown, unknown>;
  done: boolean;
  result?: Result;
  error?: unknown;
}

const current = new AsyncLocalStorage<Job>();

/** Runs at most so many jobs at once, first in, first out. They share this thread. */
export class Pool {
  readonly size: number;
  private running = 0;
  private readonly waiting = new Set<() => Promise<void>>();
  /** Those that have finished, and that `waitOne` has yet to give. */
  private readonly finished: Job[] = [];
  private listeners: (() => void)[] = [];

  /** With no size above 0, one for each core. */
  constructor(size = 0) {
    this.size = size > 0 ? size : availableParallelism();
  }

  /** The job whose code calls this, if any. */
  static current(): Job | undefined {
    return current.getStore();
  }

  submit<Result, const Args extends readonly unknown[] = []>(order: JobOrder<Args, Result>): Job<Result> {
    const { run, args = [], name, reference, onStart, onDone } = order;
    const job: Job<Result> = { name, reference, storage: new Map(), done: false };
    const guarded = async (work: () => unknown): Promise<void> => {
      try {
        await work();
      } catch (error) {
        job.error ??= error;
      }
    };
    this.waiting.add(() =>
      current.run(job, async () => {
        await guarded(async () => {
          onStart?.(job);
          job.result = await run(...(args as Args));
        });
        job.done = true;
        await guarded(() => onDone?.(job));
        this.finished.push(job);
      }),
    );
    this.advance();
    return job;
  }

  /** Each job once, in the order in which they finish. Undefined if none is left. */
  async waitOne(): Promise<Job | undefined> {
    while (this.finished.length === 0 && this.running > 0) await this.nextFinish();
    return this.finished.shift();
  }

  async join(): Promise<void> {
    while (this.running > 0) await this.nextFinish();
  }

  private nextFinish(): Promise<void> {
    return new Promise((resolve) => this.listeners.push(resolve));
  }

  private advance(): void {
    for (const start of this.waiting) {
      if (this.running >= this.size) return;
      this.waiting.delete(start);
      this.running++;
      void start().then(() => {
        this.running--;
        this.advance();
        for (const listener of this.listeners.splice(0)) listener();
      });
    }
  }
}
