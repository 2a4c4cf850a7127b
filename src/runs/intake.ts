import { randomUUID } from 'node:crypto';
import { EMPTY, catchError, concat, defer, exhaustMap, filter, finalize, from, ignoreElements } from 'rxjs';
import { merge, mergeMap, of, share, takeUntil, tap, throwError, timeout, timer } from 'rxjs';
import type { Observable } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { clock } from '../engine/options.js';
import { generalError } from './failure.js';
import { checkQueueRoom, type QueueLimits } from './lane.js';
import { storedQueueLimits } from './limits.js';
import type { Plant } from './plant.js';
import { lastCall } from './scheduler.js';
import { DuplicateRun } from './store/run-records.js';
import { toNewRun, type Admission, type Submission } from './submission.js';
import type { Streams } from './streams.js';
import type { Message } from './threads/messages.js';

/** Kept back from a deadline for a final message to come from a worker through the store. */
const RELAY_MS = 100;
const WORKER_POLL_MS = 1000;

/** The first event of a solve. From here on the id can be used, and `detach` holds. */
export interface Acceptance {
  readonly kind: 'accepted';
  readonly runId: string;
}

type Stream = Observable<Acceptance | Message>;

/** Decides where a submitted run is solved: in this process, by a worker, or not again. */
export class Intake {
  private readonly queueLimits: QueueLimits;
  /** Emits every second while a worker is connected or at work. */
  private readonly signsOfWorkers: Observable<unknown>;

  constructor(
    private readonly plant: Plant,
    private readonly streams: Streams,
    private readonly patienceMs: number,
  ) {
    this.queueLimits = storedQueueLimits(plant.executor.limits);
    this.signsOfWorkers = timer(WORKER_POLL_MS, WORKER_POLL_MS).pipe(
      exhaustMap(() => this.hasWorkers().catch(() => true)),
      filter(Boolean),
      share(),
    );
  }

  /** Unsubscribing cancels the run, unless it is detached. */
  accept(submission: Submission): Stream {
    if (submission.idempotency === undefined) return this.acceptNew(submission);
    const earlierOr = (otherwise: () => Stream): Stream =>
      defer(() => this.findEarlier(submission)).pipe(
        mergeMap((runId) => (runId ? this.announce(runId, this.streams.stored(runId)) : otherwise())),
      );
    return earlierOr(() => this.acceptNew(submission)).pipe(
      catchError((error: unknown) => {
        if (!(error instanceof DuplicateRun)) throw error;
        return earlierOr(() => throwError(() => error));
      }),
    );
  }

  private async findEarlier({ owner, model, idempotency }: Submission): Promise<string | undefined> {
    const earlier = idempotency && (await this.plant.store.runs.findByIdempotencyKey(owner, idempotency.key));
    if (!earlier || (earlier.digest === idempotency.digest && earlier.model === model)) return earlier?.id;
    const message = `was used for another request, in run ${earlier.id}; use a new key for each`;
    throw new DrayError('conflict', [{ path: 'idempotency-key', value: JSON.stringify(idempotency.key), message }]);
  }

  private acceptNew(submission: Submission): Stream {
    const { executor, queue } = this.plant;
    const { searches } = executor.scheduler;
    return defer(() => {
      executor.attempts.checkBacklog(executor.limits.maxQueuedMib);
      if (!queue && searches.hasFreeSlot) return this.solveHere(submission);
      if (!queue) searches.checkRoom(submission.bytes.length);
      return executor.admit(submission).pipe(
        mergeMap((admission) => {
          const isSearch = !admission.failure && !admission.traits.isBrief;
          return queue && isSearch ? this.enqueue(submission, admission) : this.solveHere(submission, admission);
        }),
      );
    });
  }

  private solveHere(submission: Submission, admission?: Admission): Stream {
    const { run, accepted } = this.plant.executor.begin(submission, admission);
    return from(accepted).pipe(
      tap(() => this.logAcceptance(run.id, submission)),
      mergeMap((attempt) => this.announce(run.id, this.streams.of(attempt))),
      finalize(() => submission.isDetached || run.traits?.isDetached || run.interrupt('cancel')),
    );
  }

  private enqueue(submission: Submission, { traits }: Admission): Stream {
    const { store } = this.plant;
    const deadline = submission.deadline - Math.min(RELAY_MS, (submission.deadline - clock()) / 4);
    const run = toNewRun(randomUUID(), { ...submission, deadline }, traits);
    const added = (async (): Promise<void> => {
      checkQueueRoom(this.queueLimits, await store.runs.queueSize(), run.request.length);
      await store.runs.add(run, this.queueLimits);
      this.logAcceptance(run.id, submission);
      void this.plant.hasten(run.id);
    })();
    const messages = run.isDetached ? this.streams.stored(run.id) : this.attended(run.id, deadline);
    let isOver = run.isDetached;
    return from(added).pipe(
      mergeMap(() => this.announce(run.id, messages)),
      tap({ complete: () => (isOver = true) }),
      finalize(() => isOver || void added.then(() => store.holds.interrupt(run.id, 'cancel')).catch(() => undefined)),
    );
  }

  /** For a caller who waits: gets the run a plan by the deadline, and gives up if no worker comes. */
  private attended(runId: string, deadline: number): Observable<Message> {
    const message = `no worker has been connected for ${this.patienceMs / 1000} s; start \`dray worker\``;
    const desertion = this.signsOfWorkers.pipe(
      timeout({
        each: this.patienceMs + WORKER_POLL_MS,
        with: () => throwError(() => generalError('unavailable', message)),
      }),
    );
    const haste = lastCall(deadline).pipe(
      mergeMap(() => this.plant.executor.take(runId, 'time-limit')),
      catchError(() => EMPTY),
    );
    return this.streams.awaited(runId).pipe(takeUntil(merge(desertion, haste).pipe(ignoreElements())));
  }

  private announce(runId: string, messages: Observable<Message>): Stream {
    return concat(of<Acceptance>({ kind: 'accepted', runId }), messages);
  }

  private async hasWorkers(): Promise<boolean> {
    const { store, queue } = this.plant;
    return (await store.runs.countUnfinished()).running > 0 || (await queue?.countWorkers()) !== 0;
  }

  private logAcceptance(runId: string, { model, owner, bytes }: Submission): void {
    this.plant.log.info({ runId, model, key: owner || undefined, bytes: bytes.length }, 'run accepted');
  }
}
