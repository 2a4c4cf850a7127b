import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { BehaviorSubject, Subject, first, firstValueFrom, merge, timer } from 'rxjs';
import { clock } from '../engine/options.js';
import type { Run } from './run.js';
import type { Note } from './store/history.js';
import type { Changes, Hold } from './store/holds.js';
import type { NewRun } from './store/run-records.js';
import type { Store } from './store/store.js';
import type { Frame } from './threads/messages.js';

/** The least time between the writes of two plans: short if streams are fed from the store. */
const REST_MS = { followed: 20, archived: 1000 };
const RETRY_MS = 500;
/** In one write. Past it, the costs are thinned out. */
const MOST_ROWS = 1000;

export interface Recording {
  readonly hold: Hold;
  /** Whether the run's streams read it from the store. */
  readonly isFollowed: boolean;
  /** Set if the store does not have the run yet. */
  readonly newRun?: NewRun;
}

/** Writes one attempt at a run to the store. The run never waits for it: what piles up goes in one write. */
export class Recorder {
  /** Whether the store has the run at all. */
  isAdded: boolean;
  private pending?: Changes;
  private readonly changed = new Subject<void>();
  /** False while the store is about to learn that the run exists, or that it has ended. */
  private readonly isSettled: BehaviorSubject<boolean>;

  constructor(
    private readonly store: Store,
    private readonly run: Run,
    private readonly recording: Recording,
    private readonly log: Logger,
  ) {
    this.isAdded = recording.newRun === undefined;
    this.isSettled = new BehaviorSubject(this.isAdded);
    const message = recording.hold.attempt === 1 ? 'Started' : `Started attempt ${recording.hold.attempt}`;
    run.started.subscribe(() => this.note({ startedAt: clock(), notes: [{ level: 'info', message }] }));
    run.frames().subscribe({ next: (frame) => this.note(changesIn(frame)), error: () => undefined });
    run.notes.subscribe((notes) => this.note({ notes }));
    run.ended.subscribe((ending) => {
      this.isSettled.next(false);
      this.note({ ending });
    });
  }

  /** Tries once to put the run in the store. */
  async add(): Promise<void> {
    const { newRun } = this.recording;
    if (newRun && !this.isAdded) await this.store.runs.add(newRun);
    this.isAdded = true;
    if (!this.run.ending) this.isSettled.next(true);
  }

  /** Goes on, through any failures, until the ending is stored (true), or the hold is void or it is aborted (false). */
  async record(signal: AbortSignal): Promise<boolean> {
    const { hold, isFollowed } = this.recording;
    for (let hasFailed = false; !signal.aborted;) {
      let changes: Changes = {};
      try {
        await this.add();
        if (!this.pending) await firstValueFrom(this.changed);
        [changes, this.pending] = [this.pending ?? {}, undefined];
        if (!(await this.store.holds.save(hold, changes))) break;
        if (changes.ending) return this.finish(true);
        hasFailed = false;
        const restMs = changes.plan || changes.heartbeat ? REST_MS[isFollowed ? 'followed' : 'archived'] : 0;
        if (restMs > 0) await firstValueFrom(merge(timer(restMs), this.run.ended));
      } catch (error) {
        this.pending = combine(changes, this.pending ?? {});
        this.isSettled.next(true);
        if (!hasFailed) this.log.error({ runId: hold.runId, cause: String(error) }, 'run cannot be stored; trying on');
        hasFailed = true;
        if (this.isAdded) await this.store.holds.reportTrouble(hold, error).catch(() => undefined);
        await sleep(RETRY_MS);
      }
    }
    return this.finish(false);
  }

  /** Resolves once the store shows the run, and shows it as ended if it is; or has failed to. */
  async settled(): Promise<void> {
    await firstValueFrom(this.isSettled.pipe(first(Boolean, true)));
  }

  /** For a recorder that will not record, or has done. */
  finish(result: boolean): boolean {
    this.isSettled.complete();
    return result;
  }

  private note(changes: Changes): void {
    this.pending = combine(this.pending ?? {}, changes);
    this.changed.next();
  }
}

function changesIn(frame: Frame): Changes {
  if (frame.kind === 'heartbeat') return { heartbeat: frame };
  const { sequence = 0, elapsedSeconds = 0, objective } = frame.progress;
  return {
    plan: frame,
    costs: objective === undefined ? [] : [{ sequence, elapsedSeconds, objective }],
    notes: frame.warnings?.slice(0, MOST_ROWS).map((message): Note => ({ level: 'warning', message })),
  };
}

function combine(older: Changes, newer: Changes): Changes {
  const costs = [...(older.costs ?? []), ...(newer.costs ?? [])];
  return {
    ...older,
    ...newer,
    heartbeat: newer.heartbeat ?? (newer.plan ? undefined : older.heartbeat),
    plan: newer.plan ?? older.plan,
    costs: costs.length > MOST_ROWS ? costs.filter((_, at) => at % 2 === 0 || at === costs.length - 1) : costs,
    notes: [...(older.notes ?? []), ...(newer.notes ?? [])],
  };
}
