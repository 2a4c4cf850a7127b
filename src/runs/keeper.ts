import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { filter, type Subscription } from 'rxjs';
import type { Executor } from './executor.js';
import { generalError, toFailure } from './failure.js';
import type { SharedQueue } from './shared-queue.js';
import type { Ending } from './store/holds.js';
import { prune, type Retention } from './store/retention.js';
import type { Store } from './store/store.js';
import type { RunRow } from './store/tables.js';

const TICK_MS = 1000;
/** A holder that has missed this many ticks is taken for dead. */
const SILENCE_MS = 4 * TICK_MS;
const PRUNE_MS = 60_000;
/** A run that has outlived this many holders may be what kills them. */
const MOST_TAKEOVERS = 5;
/** How many waiting runs are offered at a tick. */
const OFFERS = 200;

/** The standing duties of every process that has the store: it keeps its holds, and finds runs that nobody has. */
export class Keeper {
  private readonly stopping = new AbortController();
  private readonly chores: Promise<void>[] = [];
  private orders?: Subscription;
  /** When the store last failed. Holders must be given time to speak again after that. */
  private failedAt = -Infinity;
  private isFailing = false;

  constructor(
    private readonly store: Store,
    private readonly executor: Executor,
    private readonly queue: SharedQueue | undefined,
    private readonly log: Logger,
    private readonly isGuest = false,
  ) {}

  /** Without a retention, nothing is ever forgotten by this process. */
  start(retention?: Retention): void {
    const { attempts } = this.executor;
    this.orders = this.store.database.notices
      .pipe(filter(({ kind }) => kind === 'order'))
      .subscribe(({ runId }) => void attempts.renew(runId).catch(() => undefined));
    this.repeat(TICK_MS, () => attempts.renew());
    this.repeat(TICK_MS, () => this.sweep());
    if (retention) this.repeat(PRUNE_MS, () => this.prune(retention));
  }

  /** Does a chore now, and then at intervals. One that fails is simply tried the next time. */
  repeat(intervalMs: number, chore: () => Promise<unknown>): void {
    const { signal } = this.stopping;
    const loop = async (): Promise<void> => {
      while (!signal.aborted) {
        await chore().catch((error: unknown) => this.noteFailure(error));
        await sleep(intervalMs, undefined, { signal }).catch(() => undefined);
      }
    };
    this.chores.push(loop());
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.orders?.unsubscribe();
    await Promise.all(this.chores);
  }

  private async sweep(): Promise<void> {
    const { holds, database } = this.store;
    if (this.isFailing || database.fault) {
      await this.store.probe();
      this.failedAt = performance.now();
      if (this.isFailing) this.log.info('the store works again');
      this.isFailing = false;
    }
    if (performance.now() - this.failedAt > SILENCE_MS) {
      for (const row of await holds.lapsed(SILENCE_MS)) await this.takeOver(row);
    }
    if (this.isGuest) return;
    const waiting = await holds.waiting(OFFERS);
    if (waiting.length > 0) await this.queue?.offer(waiting);
    if (this.queue) return;
    for (const { id } of waiting) if (this.executor.scheduler.searches.hasRoom) await this.executor.take(id);
  }

  private async takeOver(row: RunRow): Promise<void> {
    if (this.executor.attempts.has(row.id)) return;
    const ending = this.endingOf(row);
    if (await this.store.holds.revoke(row, ending)) {
      this.log.warn({ runId: row.id, status: ending.status }, 'run lost its process');
    }
  }

  private endingOf({ detached, takeovers }: RunRow): Ending {
    const failed = (message: string): Ending => ({
      status: 'failed',
      failure: toFailure(generalError('unavailable', message)),
    });
    // On one machine, the caller of a run that is not detached was cut off when its server died.
    if (!this.queue && !detached) return failed('the server died during the run, which was not detached');
    if (takeovers >= MOST_TAKEOVERS)
      return failed(`${takeovers + 1} processes died during the run, so it was given up`);
    return { status: 'queued', reason: 'the process that had it fell silent', isTakeover: true };
  }

  private async prune(retention: Retention): Promise<void> {
    const removed = await prune(this.store.database, retention);
    if (removed > 0) this.log.info({ removed }, 'old runs and uploads forgotten');
  }

  private noteFailure(error: unknown): void {
    if (!this.isFailing) this.log.error({ cause: (error as Error).message }, 'the store is failing');
    this.isFailing = true;
  }
}
