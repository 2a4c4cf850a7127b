import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { EMPTY, catchError, concat, defer, map, materialize, merge, of, throwError, toArray } from 'rxjs';
import type { Observable } from 'rxjs';
import { clock } from '../engine/options.js';
import type { Haste, StoredInput } from '../models/model.js';
import type { Roads } from '../roads/settings.js';
import { Attempts, type Attempt } from './attempts.js';
import { RunError, toFailure } from './failure.js';
import type { Launchers } from './launcher.js';
import { MIB, type Limits } from './limits.js';
import { Run } from './run.js';
import { SHORT_SLOTS, Scheduler, type Work } from './scheduler.js';
import { StoreFault } from './store/database.js';
import type { Claim } from './store/holds.js';
import type { Store } from './store/store.js';
import { PRIORITY } from './store/tables.js';
import { isDetached, toNewRun, type Admission, type Submission } from './submission.js';
import type { Payload, TaskEvent } from './threads/messages.js';
import { WorkerPool } from './threads/pool.js';

/** More than any error status has room for. */
const MAX_FAULTS = 100;
/** Inputs that cannot be read in this many attempts, from a store that can be written, are taken for lost. */
const MOST_READINGS = 20;
/** After that, an experiment's run keeps its slot, or on a busy server it would never end. */
const MOST_YIELDS = 3;

/** Solves runs on this process's threads, and records them: those submitted to it, and those it takes from the store. */
export class Executor {
  readonly scheduler: Scheduler;
  readonly attempts: Attempts;
  isClosing = false;
  private readonly holder: string = randomUUID();
  private readonly pool: WorkerPool;

  constructor(
    private readonly store: Store,
    readonly limits: Limits,
    private readonly log: Logger,
    readonly roads?: Roads,
    private readonly launchers: Launchers = {},
  ) {
    const { maxConcurrentSolves: slots, maxQueuedRuns: maxWaiting } = limits;
    this.pool = new WorkerPool({
      limits,
      maxFaults: MAX_FAULTS,
      maxHeapMib: limits.maxWorkerMib,
      maxIdle: slots + SHORT_SLOTS,
      findInput: (id, owner) => this.findInput(id, owner),
    });
    const lane = { slots, maxWaiting, maxWaitingBytes: limits.maxQueuedMib * MIB };
    this.scheduler = new Scheduler(this.pool, lane, limits.maxTimeLimitSeconds);
    this.attempts = new Attempts(store, this.holder, log);
  }

  warmUp(): Promise<void> {
    return this.pool.warmUp();
  }

  /** Fails only if the request cannot even be read, or what it names cannot be fetched. */
  admit({ model, bytes, owner }: Payload): Observable<Admission> {
    return this.scheduler.runShort({ type: 'admit', model, bytes, owner, roads: this.roads }).pipe(
      materialize(),
      toArray(),
      map((notifications) => {
        const [event] = notifications.flatMap((it) => (it.kind === 'N' ? [it.value] : []));
        const [error] = notifications.flatMap((it): unknown[] => (it.kind === 'E' ? [it.error] : []));
        if (event?.type !== 'accepted' || error instanceof StoreFault) throw error;
        return { traits: event.traits, failure: error === undefined ? undefined : toFailure(error, MAX_FAULTS) };
      }),
    );
  }

  /**
   * Without an admission there must be a free slot. `accepted` resolves once the run's id may be given out, which for a
   * detached run is when the store has it. Nothing is kept of a run that is not accepted.
   */
  begin(submission: Submission, admission?: Admission): { run: Run; accepted: Promise<Attempt> } {
    const run = new Run();
    const accepted = new Promise<Attempt>((resolve, reject) => {
      // A run that fails once it is accepted tells its streams so.
      run.frames().subscribe({ error: (error: unknown) => run.traits ?? reject(error) });
      run.accepted.subscribe((traits) => {
        const { attempt, added } = this.attempts.track(run, submission, {
          hold: { runId: run.id, holder: this.holder, attempt: 1 },
          isFollowed: isDetached(submission, traits),
          newRun: { ...toNewRun(run.id, submission, traits), holder: this.holder },
        });
        added.then(() => resolve(attempt), reject);
      });
    });
    const work = { ...submission, roads: this.roads };
    const events = admission
      ? this.admitted(run, work, admission)
      : this.scheduler.startNow(run, work, submission.arrivedAt);
    this.follow(run, 1, events);
    return { run, accepted };
  }

  /** Claims a run that waits in the store, and goes on with it. Undefined if it is not to be had. */
  async take(runId: string, haste?: Haste): Promise<Attempt | undefined> {
    const claim = this.isClosing ? undefined : await this.store.holds.claim(runId, this.holder);
    if (claim === undefined) return undefined;
    const { hold, row } = claim;
    const work = await this.attempts.whileLoading(runId, () => this.load(claim));
    const run = new Run(runId);
    const { attempt } = this.attempts.track(run, work, { hold, isFollowed: true });
    this.log.info({ runId, model: row.model, attempt: hold.attempt }, 'run taken up');

    const cause = row.interruption === 'stop' ? 'stopped' : haste;
    if (this.isClosing) run.abandon('the process that had it was shut down');
    else
      this.follow(
        run,
        hold.attempt,
        cause ? this.scheduler.startBriefly(run, work, cause) : this.scheduler.queue(run, work),
      );
    return attempt;
  }

  async drain(): Promise<void> {
    this.isClosing = true;
    await this.attempts.drain();
  }

  async close(): Promise<void> {
    await Promise.all([this.pool.close(), this.launchers.apps?.close(), this.launchers.tasks?.close()]);
  }

  /** A run that another attempt can go on with is given back, rather than failed, if the store fails it. */
  private follow(run: Run, attempt: number, events: Observable<TaskEvent>): void {
    const giveBack = (error: unknown): Observable<never> => {
      const isResumable = this.attempts.find(run.id, undefined)?.isResumable;
      if (!(error instanceof StoreFault && isResumable && attempt < MOST_READINGS)) throw error;
      run.abandon(error.message);
      return EMPTY;
    };
    run.follow(events.pipe(catchError(giveBack)));
  }

  private admitted(run: Run, work: Work, { traits, failure }: Admission): Observable<TaskEvent> {
    const accepted = of<TaskEvent>({ type: 'accepted', traits });
    if (failure)
      return concat(
        accepted,
        throwError(() => new RunError(failure)),
      );
    if (traits.isBrief) return concat(accepted, this.scheduler.startBriefly(run, work));
    // The place in the queue is taken before the caller hears that the run is accepted.
    return defer(() => {
      this.scheduler.searches.checkRoom(work.bytes.length);
      return merge(this.scheduler.queue(run, work), accepted);
    });
  }

  private async load(claim: Claim): Promise<Work> {
    const { row } = claim;
    const launcher = row.lane === 'task' ? this.launchers.tasks : row.appId === null ? undefined : this.launchers.apps;
    const { id, model, owner, dueAt, heldAt: claimedAt } = row;
    // The store's count leaves out the time that a first attempt took to read its request.
    const searchedMs = Math.max(row.searchedMs, 1000 * row.elapsedSeconds);
    const deadline = dueAt === null ? Infinity : clock() + dueAt - claimedAt;
    const [bytes = new Uint8Array(), resume] = await Promise.all([
      launcher ? undefined : this.store.runs.request(id),
      this.store.holds.resumption(row),
    ]);
    const work = { model, bytes, owner, roads: this.roads, deadline, earlier: resume && { resume, searchedMs } };
    if (!launcher) return work;
    const priority = row.lane === 'task' ? PRIORITY.live : row.priority;
    const yields = priority === PRIORITY.shadow || row.attempts <= MOST_YIELDS;
    return { ...work, launch: (slot) => launcher.launch(claim, slot), priority, yields, isFlow: row.lane === 'flow' };
  }

  private async findInput(id: string, owner: string): Promise<StoredInput | undefined> {
    const payload = this.attempts.find(id, owner)?.payload;
    if (payload && !('launch' in payload)) return { kind: 'request', model: payload.model, bytes: payload.bytes };
    return this.store.inputs.find(id, owner);
  }
}
