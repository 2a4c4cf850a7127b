import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { Subject, firstValueFrom } from 'rxjs';
import { generalError } from './failure.js';
import { MIB } from './limits.js';
import { Recorder, type Recording } from './recorder.js';
import type { Run } from './run.js';
import type { Ending } from './store/holds.js';
import type { Store } from './store/store.js';
import type { Payload } from './threads/messages.js';

/** Charged for each ended run that has yet to be stored, beside its request, so that many small ones are bounded too. */
const BACKLOG_BYTES = 1 << 18;
export const SHUTDOWN_GRACE_MS = 5000;
/** How long after that the store is given for the last writes. */
const LAST_WRITES_MS = 3000;
export const SHUTTING_DOWN = 'the server is shutting down';

/** An accepted run in this process. */
export interface Attempt {
  readonly run: Run;
  readonly payload: Payload;
  readonly recorder: Recorder;
  /** Whether another process may go on with it. If so, streams show only what the store has. */
  readonly isResumable: boolean;
  /** Resolves once the run has ended here and all is stored that can be. */
  readonly done: Promise<void>;
}

export interface Conclusion {
  readonly model: string;
  readonly status: Ending['status'];
  readonly seconds: number;
}

/** The runs that this process holds, from their acceptance until their endings are stored. */
export class Attempts {
  readonly conclusions = new Subject<Conclusion>();
  private readonly byId = new Map<string, Attempt>();
  private readonly loading = new Set<string>();
  private readonly givingUp = new AbortController();

  constructor(
    private readonly store: Store,
    private readonly holder: string,
    private readonly log: Logger,
  ) {}

  get size(): number {
    return this.byId.size;
  }

  find(runId: string, owner: string | undefined): Attempt | undefined {
    const attempt = this.byId.get(runId);
    return owner === undefined || attempt?.payload.owner === owner ? attempt : undefined;
  }

  /** Whether this process is at work on the run, or about to be. */
  has(runId: string): boolean {
    return this.byId.has(runId) || this.loading.has(runId);
  }

  /** Keeps a new claim alive until the run is read, which for a large request takes longer than a hold lasts. */
  whileLoading<T>(runId: string, load: () => Promise<T>): Promise<T> {
    this.loading.add(runId);
    return load().finally(() => this.loading.delete(runId));
  }

  /** Records the run from now on. A new one that is resumable is in the store once `added` resolves. */
  track(run: Run, payload: Payload, recording: Recording): { attempt: Attempt; added: Promise<void> } {
    const isResumable = recording.isFollowed;
    const recorder = new Recorder(this.store, run, recording, this.log);
    const added = isResumable ? recorder.add() : Promise.resolve();
    const done = added
      .then(
        () => this.record(run, payload, recorder, isResumable),
        () => void (run.abandon('it could not be stored'), recorder.finish(false)),
      )
      .finally(() => this.byId.get(run.id) === attempt && this.byId.delete(run.id));
    const attempt: Attempt = { run, payload, recorder, isResumable, done };
    this.byId.get(run.id)?.run.abandon('it was taken up again');
    this.byId.set(run.id, attempt);
    return { attempt, added };
  }

  /** Throws if so many results wait for the store that no more work can be taken on. */
  checkBacklog(maxQueuedMib: number): void {
    let bytes = 0;
    for (const { run, payload } of this.byId.values()) if (run.ending) bytes += payload.bytes.length + BACKLOG_BYTES;
    const { fault } = this.store.database;
    if (fault && bytes > maxQueuedMib * MIB) throw fault;
    if (bytes > Math.max(maxQueuedMib, 1024) * MIB) {
      throw generalError('exhausted', `too many results have yet to be stored (maxQueuedMib is ${maxQueuedMib})`);
    }
  }

  /** Keeps the holds alive, passes on what others have asked of the runs, and drops those that are no longer ours. */
  async renew(only?: string): Promise<void> {
    const held = [...this.byId.values()].filter(({ run, recorder }) => recorder.isAdded && (only ?? run.id) === run.id);
    const ids = [...held.map(({ run }) => run.id), ...(only === undefined ? this.loading : [])];
    if (ids.length === 0) return;
    const rows = await this.store.holds.renew(this.holder, ids);
    const interruptions = new Map(rows.map(({ id, interruption }) => [id, interruption]));
    for (const { run, isResumable } of held) {
      const interruption = interruptions.get(run.id);
      if (interruption) run.interrupt(interruption);
      else if (interruption === undefined && isResumable) run.abandon('another process has it');
    }
  }

  /** Resolves once the store shows what callers have been told of these runs. */
  async settled(runId?: string): Promise<void> {
    const attempts = runId === undefined ? [...this.byId.values()] : [this.byId.get(runId)];
    for (const attempt of attempts) await attempt?.recorder.settled();
  }

  /** Gives back the runs that another can go on with. The rest end: with their final plans, if they have started. */
  async drain(): Promise<void> {
    const attempts = [...this.byId.values()];
    for (const { run, isResumable } of attempts) {
      if (isResumable) run.abandon('the process that had it was shut down');
      else run.windUp(SHUTDOWN_GRACE_MS, generalError('unavailable', SHUTTING_DOWN));
    }
    await Promise.all(attempts.map(({ run }) => firstValueFrom(run.ended)));
    await Promise.race([
      Promise.all(attempts.map(({ done }) => done)),
      sleep(LAST_WRITES_MS, undefined, { ref: false }),
    ]);
    this.givingUp.abort();
  }

  private async record(run: Run, { model }: Payload, recorder: Recorder, isResumable: boolean): Promise<void> {
    const began = performance.now();
    const isStored = await recorder.record(this.givingUp.signal);
    if (!isStored && isResumable) run.abandon('another process has it');
    const ending = await firstValueFrom(run.ended);
    const { status } = ending;
    const about = { runId: run.id, status };
    if (!isStored) return this.log.warn({ runId: run.id }, 'run let go; its ending here was not stored');
    if (status === 'queued') return this.log.info(about, 'run given back');
    this.conclusions.next({ model, status, seconds: (performance.now() - began) / 1000 });
    if (!ending.failure) return this.log.info(about, 'run finished');
    const { code, faults, stack } = ending.failure;
    this.log[code === 'internal' ? 'error' : 'info']({ ...about, code, fault: faults[0], stack }, 'run failed');
  }
}
