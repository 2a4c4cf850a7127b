import { AsyncSubject, BehaviorSubject, defer, finalize, first, firstValueFrom, ignoreElements, merge } from 'rxjs';
import { mergeMap, takeUntil, throwError, timer } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import { SHUTDOWN_GRACE_MS, SHUTTING_DOWN, type Attempt } from './attempts.js';
import { generalError } from './failure.js';
import type { Follower } from './follow.js';
import type { Message } from './threads/messages.js';

/** Gives each caller a run's messages, from memory or from the store, and ends them all when the server does. */
export class Streams {
  private readonly draining = new AsyncSubject<void>();
  private readonly drained = new AsyncSubject<void>();
  private readonly awaitedCount = new BehaviorSubject(0);

  constructor(
    private readonly follower: Follower,
    private readonly stop: (runId: string) => Promise<void>,
  ) {}

  of({ run, isResumable }: Attempt): Observable<Message> {
    return isResumable ? this.stored(run.id) : run.frames();
  }

  stored(runId: string): Observable<Message> {
    return this.follower.messages(runId).pipe(this.untilDrained());
  }

  /** For a worker's run that ends with its call. If the server must go, it asks for the final plan first. */
  awaited(runId: string): Observable<Message> {
    const stopping = this.draining.pipe(mergeMap(() => this.stop(runId)));
    return defer(() => {
      this.awaitedCount.next(this.awaitedCount.value + 1);
      return this.stored(runId).pipe(
        takeUntil(stopping.pipe(ignoreElements())),
        finalize(() => this.awaitedCount.next(this.awaitedCount.value - 1)),
      );
    });
  }

  untilDrained<T>(): MonoTypeOperatorFunction<T> {
    return takeUntil(this.drained.pipe(mergeMap(() => throwError(() => generalError('unavailable', SHUTTING_DOWN)))));
  }

  /** Resolves once the awaited runs have sent their final plans, or have had the time to. */
  async drain(): Promise<void> {
    this.draining.next();
    this.draining.complete();
    await firstValueFrom(merge(this.awaitedCount.pipe(first((count) => count === 0)), timer(SHUTDOWN_GRACE_MS)));
  }

  close(): void {
    this.drained.next();
    this.drained.complete();
  }
}
