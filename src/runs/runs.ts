import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { defer, filter, finalize, lastValueFrom, map, merge, mergeMap, switchMap, toArray } from 'rxjs';
import type { Observable } from 'rxjs';
import { DrayError } from '../base/errors.js';
import type { Roads } from '../roads/settings.js';
import { RunError, generalError, type Failure } from './failure.js';
import { MIB, type Limits } from './limits.js';
import type { Frame, Payload } from './messages.js';
import { WorkerPool } from './pool.js';
import { Run } from './run.js';
import { SHORT_SLOTS, Scheduler, type Submission } from './scheduler.js';
import { toSharedMemory } from './shared-memory.js';
import { STOP_GRACE_MS } from './stop-grace.js';
import type { Outcome, Store } from './store.js';

/** A cancelled run's threads are free after this long at most. */
const CANCEL_GRACE_MS = 200;
const SHUTDOWN_GRACE_MS = 5000;
const SHUTTING_DOWN = 'the server is shutting down';
/** More than any error status has room for. */
const MAX_FAULTS = 100;

/** The first event of a solve. From here on the id can be used, and `detach` holds. */
export interface Acceptance {
  readonly kind: 'accepted';
  readonly runId: string;
}

/** What a server does, for any model and whatever the transport. Messages stay encoded on this thread. */
export class Runs {
  private readonly pool: WorkerPool;
  private readonly scheduler: Scheduler;
  private readonly live = new Map<string, { readonly model: string; readonly run: Run }>();
  private isClosing = false;

  constructor(
    private readonly store: Store,
    private readonly limits: Limits,
    private readonly log: Logger,
    private readonly roads?: Roads,
  ) {
    const { maxConcurrentSolves: slots, maxQueuedRuns: maxWaiting } = limits;
    this.pool = new WorkerPool({
      limits,
      maxFaults: MAX_FAULTS,
      maxHeapMib: limits.maxWorkerMib,
      maxIdle: slots + SHORT_SLOTS,
      findInput: (id) => store.findInput(id),
    });
    const lane = { slots, maxWaiting, maxWaitingBytes: limits.maxQueuedMib * MIB };
    this.scheduler = new Scheduler(this.pool, lane, limits.maxTimeLimitSeconds);
  }

  warmUp(): Promise<void> {
    return this.pool.warmUp();
  }

  /** Unsubscribing cancels the run, unless it is detached. */
  solve(submission: Submission): Observable<Acceptance | Frame> {
    return this.receive(submission, (bytes) => {
      const run = this.begin({ ...submission, bytes, roads: this.roads });
      const acceptance = run.accepted.pipe(map((): Acceptance => ({ kind: 'accepted', runId: run.id })));
      return merge(acceptance, run.frames()).pipe(
        finalize(() => {
          if (!run.isDetached) run.cancel(CANCEL_GRACE_MS, 'the run was cancelled by its caller');
        }),
      );
    });
  }

  watch(model: string, runId: string): Observable<Frame> {
    return defer(() => this.findLive(model, runId)?.frames() ?? this.findFinalFrame(model, runId));
  }

  /** Does nothing to a run that has ended. */
  async stop(model: string, runId: string): Promise<void> {
    const run = this.findLive(model, runId);
    if (run) run.stop(STOP_GRACE_MS);
    else await this.findOutcome(model, runId);
  }

  /** Emits the encoded report. */
  validate(payload: Payload): Observable<Uint8Array> {
    return this.receive(payload, (bytes) =>
      this.scheduler.runShort({ ...payload, type: 'validate', bytes, roads: this.roads }),
    ).pipe(
      filter((event) => event.type === 'report'),
      map((report) => report.bytes),
    );
  }

  /** Emits the id under which it is kept. */
  upload(payload: Payload, messageName: string): Observable<string> {
    return this.receive(payload, (bytes) =>
      this.scheduler.runShort({ ...payload, type: 'upload', messageName, bytes }).pipe(
        toArray(),
        mergeMap(() => this.keepUpload(bytes)),
      ),
    );
  }

  /** Refuses new work and drops queued runs. Resolves once the others have sent their final plans. */
  async drain(): Promise<void> {
    this.isClosing = true;
    const runs = [...this.live.values()].map(({ run }) => run);
    for (const run of runs) run.cancel(SHUTDOWN_GRACE_MS, SHUTTING_DOWN);
    await Promise.all(runs.map((run) => lastValueFrom(run.ended)));
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private receive<T>(payload: Payload, work: (shared: Uint8Array) => Observable<T>): Observable<T> {
    return defer(() => toSharedMemory(payload.bytes)).pipe(
      switchMap((bytes) => {
        if (this.isClosing) throw generalError('unavailable', SHUTTING_DOWN);
        return work(bytes);
      }),
    );
  }

  private begin(submission: Submission): Run {
    const run = new Run();
    this.live.set(run.id, { model: submission.model, run });
    this.record(run, submission)
      .catch((error: unknown) => this.log.error({ runId: run.id, err: error }, 'run could not be stored'))
      .finally(() => this.live.delete(run.id));
    run.follow(this.scheduler.solve(run, submission));
    return run;
  }

  /** Nothing is kept of a run that was never accepted, since nobody has its id. */
  private async record(run: Run, { model, bytes }: Submission): Promise<void> {
    const runId = run.id;
    const isAccepted = await lastValueFrom(run.accepted.pipe(map(() => true)), { defaultValue: false });
    if (isAccepted) {
      this.log.info({ runId, model, bytes: bytes.length, queued: !run.isStarted }, 'run accepted');
      await this.store.putInput(runId, { kind: 'request', model, bytes }).catch((error: unknown) => {
        this.log.error({ runId, err: error }, 'request could not be stored');
      });
    }
    const outcome = await lastValueFrom(run.ended);
    if ('response' in outcome) this.log.info({ runId }, 'run finished');
    else this.logFailure(runId, outcome.failure);
    if (isAccepted) await this.store.putOutcome(runId, { ...outcome, model });
  }

  private logFailure(runId: string, { code, faults, stack }: Failure): void {
    this.log[code === 'internal' ? 'error' : 'info']({ runId, code, fault: faults[0], stack }, 'run failed');
  }

  private async keepUpload(bytes: Uint8Array): Promise<string> {
    const id = randomUUID();
    if (await this.store.putInput(id, { kind: 'upload', bytes })) return id;
    const limit = `maxStoredMib is ${this.limits.maxStoredMib}`;
    throw generalError('exhausted', `an upload of ${bytes.length} bytes is too large to keep (${limit})`);
  }

  private findLive(model: string, runId: string): Run | undefined {
    const found = this.live.get(runId);
    if (found && found.model !== model) throw unknownRun(runId, found.model);
    return found?.run;
  }

  private async findOutcome(model: string, runId: string): Promise<Outcome> {
    const outcome = await this.store.findOutcome(runId);
    if (outcome?.model !== model) throw unknownRun(runId, outcome?.model);
    return outcome;
  }

  private async findFinalFrame(model: string, runId: string): Promise<Frame> {
    const outcome = await this.findOutcome(model, runId);
    if ('failure' in outcome) throw new RunError(outcome.failure);
    return { kind: 'final', response: outcome.response };
  }
}

function unknownRun(runId: string, otherModel: string | undefined): DrayError {
  const message = otherModel ? `names a run of the ${otherModel} service` : 'names no run, or one that has expired';
  return new DrayError('not-found', [{ path: 'runId', value: JSON.stringify(runId.slice(0, 100)), message }]);
}
