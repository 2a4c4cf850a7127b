import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, Worker, createPostgresBackend } from 'bullmq';
import type { PostgresConnectionOptions, PostgresQueueBackend } from 'bullmq';
import type { Logger } from 'pino';
import { firstValueFrom } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { remembered } from '../base/memo.js';
import type { Executor } from './executor.js';
import type { Waiting } from './store/holds.js';
import { connectionSettings } from './store/postgres.js';

const RUNS = 'runs';
const SCHEDULES = 'schedules';
const SCHEMA = 'dray_queue';
/** A worker has a job only for as long as it takes to claim its run. */
const JOB_LOCK_MS = 3000;
const RETRY_MS = 500;
/** How long a worker that would have to interrupt an experiment leaves a run for one with an empty slot. */
const COURTESY_MS = 100;
const FORGOTTEN = { removeOnComplete: true, removeOnFail: true };

type Jobs = Queue<object, void, string, object, void, string, PostgresQueueBackend, PostgresConnectionOptions>;

export interface Consumer {
  /** Resolves when it could take a job. */
  whenReady(): Promise<void>;
  /** `dueAt` is when the job was meant to be done. */
  take(name: string, dueAt: number): Promise<unknown>;
}

export interface ScheduledJob {
  readonly id: string;
  readonly cron: string;
  readonly timeZone: string;
}

/**
 * Hands runs to workers through BullMQ. A job only names a run: the store says who holds it, and a run that waits
 * there is offered again and again. So a job that is lost, or delivered twice, does no harm.
 */
export class SharedQueue {
  private readonly closing = new AbortController();
  private readonly queues = new Map<string, Jobs>();
  private readonly workers: { close(force: boolean): Promise<void> }[] = [];

  private constructor(
    private readonly connection: ReturnType<typeof connectionSettings> & { schema: string },
    private readonly log: Logger,
  ) {}

  static async open(url: string, log: Logger): Promise<SharedQueue> {
    const queue = new SharedQueue({ ...connectionSettings(url), schema: SCHEMA, max: 2 }, log);
    try {
      await queue.named(RUNS).waitUntilReady();
    } catch (error) {
      await queue.close();
      const message = `cannot open the queue: ${(error as Error).message}`;
      throw new DrayError('unavailable', [{ path: '--database', message }]);
    }
    return queue;
  }

  /** A run that has been tried before goes to the front. */
  async offer(runs: readonly Waiting[], queueName = RUNS): Promise<void> {
    await this.named(queueName).addBulk(
      runs.map(({ id, attempts }) => ({ name: id, data: {}, opts: { ...FORGOTTEN, jobId: id, lifo: attempts > 0 } })),
    );
  }

  countWorkers(): Promise<number> {
    return this.named(RUNS).getWorkersCount();
  }

  /** From now on, takes a run whenever the executor has a slot for it. */
  work(executor: Executor): Promise<void> {
    const { searches } = executor.scheduler;
    let passedOver: string | undefined;
    let wasPassedOver = false;
    return this.consume(RUNS, {
      whenReady: async () => {
        if (wasPassedOver) await this.offer([{ id: passedOver!, attempts: 1 }]).then(() => sleep(COURTESY_MS));
        wasPassedOver = false;
        while (!searches.hasFreeSlot || executor.isClosing) await firstValueFrom(searches.turnEnded);
      },
      take: async (runId) => {
        wasPassedOver = !searches.hasEmptySlot && runId !== passedOver && (await this.countWorkers()) > 1;
        if (wasPassedOver) passedOver = runId;
        // If the slot has gone meanwhile, the run is offered again.
        else if (searches.hasFreeSlot) await executor.take(runId);
      },
    });
  }

  /** From now on, takes that queue's jobs one at a time. */
  async consume(queueName: string, consumer: Consumer): Promise<void> {
    const options = { connection: this.connection, lockDuration: JOB_LOCK_MS, stalledInterval: JOB_LOCK_MS };
    const worker = new Worker(queueName, null, options, createPostgresBackend);
    worker.on('error', (error) => this.noteFailure(error));
    this.workers.push(worker);
    await worker.waitUntilReady();
    await worker.startStalledCheckTimer();
    const takeNext = async (): Promise<void> => {
      await consumer.whenReady();
      const token = randomUUID();
      const job = await worker.getNextJob(token);
      if (job?.id === undefined) return;
      await consumer
        .take(job.name, job.opts.prevMillis ?? 0)
        .finally(() => job.moveToCompleted(undefined, token, false));
    };
    const loop = async (): Promise<void> => {
      while (!this.closing.signal.aborted) await takeNext().catch(() => sleep(RETRY_MS));
    };
    void loop();
  }

  /** Makes the scheduler's entries the same as these. */
  async setSchedules(wanted: readonly ScheduledJob[]): Promise<void> {
    const queue = this.named(SCHEDULES);
    const present = await queue.getJobSchedulers();
    for (const { key } of present) if (!wanted.some(({ id }) => id === key)) await queue.removeJobScheduler(key);
    for (const { id, cron: pattern, timeZone: tz } of wanted) {
      if (present.some((it) => it.key === id && it.pattern === pattern && it.tz === tz)) continue;
      // It fires at once too, in case a time has come since the schedule was stored.
      await queue.upsertJobScheduler(id, { pattern, tz, immediately: true }, { name: id, data: {}, opts: FORGOTTEN });
    }
  }

  /** One process hears of each time that comes. It may also hear when none has. */
  onSchedule(fire: (id: string, dueAt: number) => Promise<void>): Promise<void> {
    return this.consume(SCHEDULES, { whenReady: async () => undefined, take: fire });
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.allSettled([
      ...this.workers.map((worker) => worker.close(true)),
      ...[...this.queues.values()].map((queue) => queue.close()),
    ]);
  }

  private named(name: string): Jobs {
    return remembered(this.queues, name, () => {
      const jobs: Jobs = new Queue(
        name,
        { connection: { ...this.connection, migrate: name === RUNS } },
        createPostgresBackend,
      );
      jobs.on('error', (error) => this.noteFailure(error));
      return jobs;
    });
  }

  private noteFailure(error: Error): void {
    this.log.debug({ cause: error.message }, 'the queue failed');
  }
}
