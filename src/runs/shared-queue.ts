import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, Worker, createPostgresBackend } from 'bullmq';
import type { PostgresConnectionOptions, PostgresQueueBackend } from 'bullmq';
import type { Logger } from 'pino';
import { firstValueFrom } from 'rxjs';
import { DrayError } from '../base/errors.js';
import type { Executor } from './executor.js';
import type { Waiting } from './store/holds.js';
import { connectionSettings } from './store/postgres.js';

const NAME = 'runs';
const SCHEMA = 'dray_queue';
/** A worker has a job only for as long as it takes to claim its run. */
const JOB_LOCK_MS = 3000;
const RETRY_MS = 500;

type Jobs = Queue<object, void, string, object, void, string, PostgresQueueBackend, PostgresConnectionOptions>;

/**
 * Hands runs to workers through BullMQ. A job only names a run: the store says who holds it, and a run that waits
 * there is offered again and again. So a job that is lost, or delivered twice, does no harm.
 */
export class SharedQueue {
  private readonly closing = new AbortController();
  private closeWorker?: () => Promise<void>;

  private constructor(
    private readonly jobs: Jobs,
    private readonly connection: PostgresConnectionOptions,
    private readonly log: Logger,
  ) {}

  static async open(url: string, log: Logger): Promise<SharedQueue> {
    const connection = { ...connectionSettings(url), schema: SCHEMA, max: 2 };
    const jobs: Jobs = new Queue(NAME, { connection: { ...connection, migrate: true } }, createPostgresBackend);
    jobs.on('error', (error) => log.debug({ cause: error.message }, 'the queue failed'));
    try {
      await jobs.waitUntilReady();
    } catch (error) {
      await jobs.close().catch(() => undefined);
      const message = `cannot open the queue: ${(error as Error).message}`;
      throw new DrayError('unavailable', [{ path: '--database', message }]);
    }
    return new SharedQueue(jobs, connection, log);
  }

  /** A run that has been tried before goes to the front. */
  async offer(runs: readonly Waiting[]): Promise<void> {
    const opts = { removeOnComplete: true, removeOnFail: true };
    await this.jobs.addBulk(
      runs.map(({ id, attempts }) => ({ name: 'run', data: {}, opts: { ...opts, jobId: id, lifo: attempts > 0 } })),
    );
  }

  countWorkers(): Promise<number> {
    return this.jobs.getWorkersCount();
  }

  /** From now on, takes a run whenever the executor has a slot for it. */
  async work(executor: Executor): Promise<void> {
    const options = { connection: this.connection, lockDuration: JOB_LOCK_MS, stalledInterval: JOB_LOCK_MS };
    const worker = new Worker(NAME, null, options, createPostgresBackend);
    worker.on('error', (error) => this.log.debug({ cause: error.message }, 'the queue failed'));
    this.closeWorker = () => worker.close(true);
    await worker.waitUntilReady();
    await worker.startStalledCheckTimer();

    const { searches } = executor.scheduler;
    const takeNext = async (): Promise<void> => {
      const token = randomUUID();
      const job = await worker.getNextJob(token);
      if (job?.id === undefined) return;
      // An experiment may have taken the slot meanwhile. The run is then offered again.
      if (searches.hasFreeSlot) await executor.take(job.id);
      await job.moveToCompleted(undefined, token, false);
    };
    const loop = async (): Promise<void> => {
      while (!this.closing.signal.aborted && !executor.isClosing) {
        if (searches.hasFreeSlot) await takeNext().catch(() => sleep(RETRY_MS));
        else await firstValueFrom(searches.turnEnded);
      }
    };
    void loop();
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.allSettled([this.closeWorker?.(), this.jobs.close()]);
  }
}
