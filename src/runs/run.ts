import { randomUUID } from 'node:crypto';
import { AsyncSubject, Subject, defer, mergeMap, startWith, takeUntil, takeWhile, throwError, timer } from 'rxjs';
import type { Observable } from 'rxjs';
import { CANCELLED, RunError, generalError, toFailure } from './failure.js';
import { STOP_GRACE_MS, overdueError } from './stop-grace.js';
import type { Note } from './store/history.js';
import type { Ending } from './store/holds.js';
import type { Interruption } from './store/tables.js';
import type { Frame, TaskEvent, Traits } from './threads/messages.js';
import { createFlag, raise } from './threads/shared-memory.js';

/** A cancelled run's threads are free after this long at most. */
const CANCEL_GRACE_MS = 200;

/** One solve in this process, from its submission to its ending. Any number of streams may follow it. */
export class Run {
  readonly stopFlag = createFlag();
  /** Whether it has been given a worker. */
  isStarted = false;
  /** Absent until a worker has read the request. */
  traits?: Traits;
  ending?: Ending;
  /** Each of these three emits once, or completes empty if the run ends first. */
  readonly accepted = new AsyncSubject<Traits>();
  readonly started = new AsyncSubject<void>();
  readonly stopping = new AsyncSubject<void>();
  readonly ended = new AsyncSubject<Ending>();
  /** Lines for its log. */
  readonly notes = new Subject<readonly Note[]>();

  private readonly updates = new Subject<Frame>();
  private readonly ultimatums = new Subject<{ graceMs: number; error: Error }>();
  private newestPlan?: Frame;
  private interruption?: Interruption;

  constructor(readonly id: string = randomUUID()) {}

  /** Subscribes to the work, for as long as the run lasts. */
  follow(work: Observable<TaskEvent>): void {
    const expiries = this.ultimatums.pipe(
      mergeMap(({ graceMs, error }) => timer(graceMs).pipe(mergeMap(() => throwError(() => error)))),
    );
    work.pipe(takeUntil(expiries), takeUntil(this.ended)).subscribe({
      next: (event) => this.receive(event),
      error: (error: unknown) => this.fail(error),
      complete: () => this.fail(generalError('internal', 'the run gave no final plan')),
    });
  }

  start(): void {
    this.isStarted = true;
    this.started.next();
    this.started.complete();
  }

  /** The newest plan, and all that follows it. */
  frames(): Observable<Frame> {
    return defer(() => (this.newestPlan ? this.updates.pipe(startWith(this.newestPlan)) : this.updates)).pipe(
      takeWhile((frame) => frame.kind !== 'final', true),
    );
  }

  /** A stop asks for the final plan now, even from a run that is still queued. A cancel drops such a run. */
  interrupt(interruption: Interruption, stopGraceMs = STOP_GRACE_MS): void {
    if (this.interruption === interruption || this.interruption === 'cancel') return;
    this.interruption = interruption;
    if (interruption === 'cancel') return this.windUp(CANCEL_GRACE_MS, new RunError(CANCELLED));
    this.giveUpAfter(stopGraceMs, overdueError(stopGraceMs));
    this.stopping.next();
    this.stopping.complete();
  }

  /** Fails a queued run. One that has started may use the grace to send its final plan. */
  windUp(graceMs: number, error: Error): void {
    this.giveUpAfter(this.isStarted ? graceMs : 0, error);
  }

  /** Ends the work at once, but not the run, which is for another to go on with. */
  abandon(reason: string): void {
    if (this.ending) return;
    this.updates.complete();
    this.end({ status: 'queued', reason });
  }

  private giveUpAfter(graceMs: number, error: Error): void {
    raise(this.stopFlag);
    this.ultimatums.next({ graceMs, error });
  }

  private receive(event: TaskEvent): void {
    if (event.type === 'accepted') {
      this.traits ??= event.traits;
      this.accepted.next(this.traits);
      this.accepted.complete();
    } else if (event.type === 'notes') {
      this.notes.next(event.notes);
    } else if (event.type === 'frame') {
      const { frame } = event;
      // Settled first, since a caller who has the final plan hangs up, and that is no cancellation.
      const status = this.interruption === 'cancel' ? 'canceled' : 'succeeded';
      if (frame.kind !== 'heartbeat') this.newestPlan = frame;
      this.updates.next(frame);
      if (frame.kind === 'final') this.end({ status });
    }
  }

  private fail(error: unknown): void {
    if (this.ending) return;
    const failure = toFailure(error);
    this.updates.error(error);
    this.end({ status: failure.code === 'cancelled' ? 'canceled' : 'failed', failure });
  }

  private end(ending: Ending): void {
    this.ending = ending;
    this.accepted.complete();
    this.started.complete();
    this.ended.next(ending);
    this.ended.complete();
  }
}
