import { randomUUID } from 'node:crypto';
import { AsyncSubject, Subject, defer, mergeMap, startWith, takeUntil, takeWhile, throwError, timer } from 'rxjs';
import type { Observable } from 'rxjs';
import { generalError, toFailure } from './failure.js';
import type { Frame, TaskEvent } from './messages.js';
import { createFlag, raise } from './shared-memory.js';
import { overdueError } from './stop-grace.js';
import type { Outcome } from './store.js';

/** One solve, from its submission to its outcome. Any number of streams may follow it. */
export class Run {
  readonly id: string = randomUUID();
  readonly stopFlag = createFlag();
  /** Whether it has been given a worker. */
  isStarted = false;
  /** False until a worker has read the request. */
  isDetached = false;
  /** Emits once a worker has read the request, or completes empty if the run ends first. */
  readonly accepted = new AsyncSubject<void>();
  /** Emits once the run is asked for its final plan. */
  readonly stopping = new AsyncSubject<void>();
  readonly ended = new AsyncSubject<Outcome>();

  private readonly updates = new Subject<Frame>();
  private readonly ultimatums = new Subject<{ graceMs: number; error: Error }>();
  private newestPlan?: Frame;

  /** Subscribes to the work, for as long as the run lasts. */
  follow(work: Observable<TaskEvent>): void {
    const expiries = this.ultimatums.pipe(
      mergeMap(({ graceMs, error }) => timer(graceMs).pipe(mergeMap(() => throwError(() => error)))),
    );
    work.pipe(takeUntil(expiries)).subscribe({
      next: (event) => this.receive(event),
      error: (error: unknown) => this.fail(error),
      complete: () => {
        if (this.newestPlan?.kind !== 'final') this.fail(generalError('internal', 'the run gave no final plan'));
      },
    });
  }

  /** The newest plan, and all that follows it. */
  frames(): Observable<Frame> {
    return defer(() => (this.newestPlan ? this.updates.pipe(startWith(this.newestPlan)) : this.updates)).pipe(
      takeWhile((frame) => frame.kind !== 'final', true),
    );
  }

  /** Asks for the final plan now, even from a run that is still queued. */
  stop(graceMs: number): void {
    this.interrupt(graceMs, overdueError(graceMs));
    this.stopping.next();
    this.stopping.complete();
  }

  /** Drops a queued run. One that has started may use the grace to send its final plan. */
  cancel(graceMs: number, reason: string): void {
    this.interrupt(this.isStarted ? graceMs : 0, generalError('unavailable', reason));
  }

  private interrupt(graceMs: number, error: Error): void {
    raise(this.stopFlag);
    this.ultimatums.next({ graceMs, error });
  }

  private receive(event: TaskEvent): void {
    if (event.type === 'accepted') {
      this.isDetached = event.detached;
      this.accepted.next();
      this.accepted.complete();
    } else if (event.type === 'frame') {
      const { frame } = event;
      if (frame.kind !== 'heartbeat') this.newestPlan = frame;
      this.updates.next(frame);
      if (frame.kind === 'final') this.end({ response: frame.response });
    }
  }

  private fail(error: unknown): void {
    this.updates.error(error);
    this.end({ failure: toFailure(error) });
  }

  private end(outcome: Outcome): void {
    this.accepted.complete();
    this.ended.next(outcome);
    this.ended.complete();
  }
}
