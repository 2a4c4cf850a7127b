import { lastValueFrom, Observable } from 'rxjs';
import type { Task, TaskEvent } from './messages.js';
import { Thread, type ThreadSettings } from './thread.js';

/** A task's first moments keep a second core busy compiling, so the next worker is loaded only after this long. */
const SPARE_DELAY_MS = 1000;

export interface PoolSettings extends ThreadSettings {
  /** How many workers are kept between tasks. */
  readonly maxIdle: number;
}

/** Gives every task a worker at once. How many run at a time is for the caller to limit. */
export class WorkerPool {
  /** The last is used first: its code is the most likely to be compiled already. */
  private idle: Thread[] = [];
  private readonly busy = new Set<Thread>();
  private keepsSpare = false;

  constructor(private readonly settings: PoolSettings) {}

  /** Readies a worker, and from now on loads another whenever the last is taken. */
  async warmUp(): Promise<void> {
    await lastValueFrom(this.run({ type: 'rehearse' }), { defaultValue: undefined });
    this.keepsSpare = true;
  }

  /** Loads a worker for the next task. */
  async preload(): Promise<void> {
    const thread = new Thread(this.settings);
    await thread.load();
    this.idle.push(thread);
  }

  /** Unsubscribing before the end kills the worker. To end a search gently, raise its stop flag. */
  run(task: Task): Observable<TaskEvent> {
    return new Observable((subscriber) => {
      const thread = this.take();
      thread.start(task, subscriber);
      return () => this.giveBack(thread);
    });
  }

  async close(): Promise<void> {
    this.keepsSpare = false;
    await Promise.all([...this.idle.splice(0), ...this.busy].map((thread) => thread.kill()));
  }

  private take(): Thread {
    this.idle = this.idle.filter((thread) => thread.isAlive);
    const thread = this.idle.pop() ?? new Thread(this.settings);
    if (this.keepsSpare && this.idle.length === 0) setTimeout(() => this.loadSpare(), SPARE_DELAY_MS).unref();
    this.busy.add(thread);
    return thread;
  }

  private loadSpare(): void {
    if (this.keepsSpare && this.idle.length === 0) this.idle.push(new Thread(this.settings));
  }

  private giveBack(thread: Thread): void {
    this.busy.delete(thread);
    if (!thread.isAlive) return;
    if (thread.isBusy || this.idle.length >= this.settings.maxIdle) void thread.kill();
    else this.idle.push(thread);
  }
}
